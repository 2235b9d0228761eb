import pytest
from django import forms
from django.core.paginator import Paginator
from django.template import RequestContext, Template, TemplateSyntaxError
from django.test import Client
from django.views.defaults import server_error

from accounts.models import User

pytestmark = pytest.mark.django_db


@pytest.mark.parametrize(
    ("accepted", "heading"), [("en-GB", "We cannot find"), ("it", "Non troviamo"), ("de", "Non troviamo")]
)
def test_pages_follow_the_browser_language(client, accepted, heading):
    response = client.get("/nowhere/", headers={"Accept-Language": accepted})

    assert response.status_code == 404
    assert heading in response.text
    assert "default-src 'self'" in response["Content-Security-Policy"]
    assert "unsafe" not in response["Content-Security-Policy"]


def test_the_switch_overrides_the_browser_and_is_kept_for_mail(client):
    user = User.objects.create_user("ada@example.com")
    client.force_login(user)

    response = client.post("/language/", {"language": "en", "next": "/nowhere/"}, follow=True)
    client.post("/language/", {"language": "pt-br"})

    user.refresh_from_db()
    assert "We cannot find" in response.text
    assert user.language == "en"


def test_an_expired_login_in_a_fragment_moves_the_whole_page(client):
    headers = {"HX-Request": "true", "HX-Current-URL": "http://testserver/bills/?year=2026"}

    response = client.get("/accounts/email/", headers=headers)

    assert response["HX-Redirect"] == "/accounts/login/?next=/bills/%3Fyear%3D2026"


def test_an_expired_form_is_explained():
    response = Client(enforce_csrf_checks=True).post("/language/")

    assert response.status_code == 403
    assert "Questo modulo è scaduto" in response.text


def test_the_server_error_page_needs_no_database(rf, django_assert_num_queries):
    with django_assert_num_queries(0):
        assert "Lucerna" in server_error(rf.get("/")).text


@pytest.mark.parametrize(
    "path", ["css/lucerna.css", "fonts/sans/SourceSansPro-Regular.otf", "admin/css/base.css"]
)
def test_static_files_are_served_without_collecting_them(client, path):
    assert client.get(f"/static/{path}").status_code == 200


def test_a_field_points_at_its_help_and_its_error():
    class Form(forms.Form):
        reading = forms.IntegerField(help_text="<whole> digits")

    html = str(Form({}))

    assert 'aria-describedby="id_reading_helptext id_reading_error"' in html
    assert 'id="id_reading_error"' in html
    assert 'id="id_reading_helptext">&lt;whole&gt; digits' in html


def test_pagination_keeps_the_filters(rf):
    context = RequestContext(rf.get("/?year=2026&page=2"), {"page": Paginator(range(9), 3).page(2)})

    html = Template("{% pagination page %}").render(context)

    assert "?year=2026&amp;page=1" in html
    assert "?year=2026&amp;page=3" in html


def test_an_unknown_icon_lists_the_known_ones(rf):
    with pytest.raises(TemplateSyntaxError, match="bolt"):
        Template('{% icon "lightning" %}').render(RequestContext(rf.get("/")))
