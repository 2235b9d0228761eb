from datetime import timedelta

import pytest
from django.contrib.auth.backends import ModelBackend
from django.contrib.auth.models import Permission
from django.contrib.sessions.models import Session
from django.utils import timezone

from accounts.models import User
from portal.staff.roles import Role
from tests.factories import make_user
from tests.staff.logins import client_of, make_staff

pytestmark = pytest.mark.django_db


@pytest.mark.parametrize("fields", [{}, {"is_active": False}, {"is_superuser": True}])
def test_permissions_are_those_that_django_finds(fields):
    make_staff(Role.TARIFFS).user_permissions.add(Permission.objects.get(codename="add_group"))
    clerk = make_staff(Role.CARE, **fields)
    clerk.user_permissions.add(Permission.objects.get(codename="view_group"))

    expected = ModelBackend().get_all_permissions(User.objects.get(pk=clerk.pk))

    assert clerk.get_all_permissions() == expected
    assert ("auth.view_group" in expected) == clerk.is_active


@pytest.mark.parametrize(
    "end",
    [
        lambda: Session.objects.update(expire_date=timezone.now() - timedelta(seconds=1)),
        lambda: Session.objects.all().delete(),
        lambda: User.objects.update(is_active=False),
    ],
)
def test_a_session_that_has_ended_opens_nothing(end):
    client = client_of(make_user())
    assert client.get("/bills/").status_code == 200
    end()
    assert client.get("/bills/").status_code == 302
