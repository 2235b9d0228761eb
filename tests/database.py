"""Every database test starts as after `bootstrap`: with the reference rates, the five offers and the roles."""

from unittest import mock

import pytest
from django.db import connection, transaction
from django.test import TransactionTestCase
from django.utils import timezone

from portal.bootstrap import load_starting_data


def _tables():
    return [f'"{name}"' for name in connection.introspection.django_table_names(only_existing=True)]


def _keep_a_copy():
    copies = (f"CREATE TABLE bootstrapped.{table} AS TABLE {table}" for table in _tables())
    with connection.cursor() as cursor:
        cursor.execute("DROP SCHEMA IF EXISTS bootstrapped CASCADE; CREATE SCHEMA bootstrapped")
        cursor.execute("; ".join(copies))


@transaction.atomic
def _restore_the_copy(test_case=None):
    """After a test that commits. Django's own flush, and a new bootstrap, take seconds each time."""
    tables = _tables()
    with connection.cursor() as cursor:
        cursor.execute("SHOW is_superuser")
        if cursor.fetchone() == ("on",):
            cursor.execute("SET LOCAL session_replication_role = replica")  # past the append-only triggers
            cursor.execute("; ".join(f"DELETE FROM {table}" for table in tables))
        else:
            cursor.execute(f"TRUNCATE {', '.join(tables)}")
        cursor.execute("; ".join(f"INSERT INTO {table} TABLE bootstrapped.{table}" for table in tables))


@pytest.fixture(scope="session")
def django_db_setup(django_db_setup, django_db_blocker):
    with django_db_blocker.unblock():
        load_starting_data(now=timezone.now())
        _keep_a_copy()
    with mock.patch.object(TransactionTestCase, "_fixture_teardown", _restore_the_copy):
        yield
