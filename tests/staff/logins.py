from django.contrib.auth.models import Group
from django.test import Client

from tests.factories import make_user


def make_staff(role=None, **fields):
    user = make_user(is_staff=True, **fields)
    if role:
        user.groups.add(Group.objects.get(name=role))
    return user


def client_of(user):
    client = Client(headers={"Accept-Language": "en"})
    client.force_login(user)
    return client
