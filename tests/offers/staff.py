"""Drives the admin as a browser would: a form is sent with what it showed, and the given changes."""

from lxml import html

from tests.factories import make_user

VERSIONS = "/admin/offers/offerversion"


def log_in_staff(client):
    client.force_login(make_user(is_staff=True, is_superuser=True))
    return client


def submit(client, url, **changes):
    page = html.fromstring(client.get(url).text)
    form = page.xpath("//main//form[@method='post']")[-1]
    values = {}
    for name, value in form.form_values():
        values.setdefault(name, []).append(value)
    return client.post(url, values | {"_save": ""} | changes, follow=True)


def errors(response):
    found = html.fromstring(response.text).xpath(
        "//ul[contains(@class, 'errorlist')]/li | //li[@class='error']"
    )
    return " ".join(each.text_content() for each in found)
