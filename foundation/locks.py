from django.db import connection


def lock_by_name(name: str) -> None:
    """For work that has no row to lock. Others who ask for the name wait until this transaction ends."""
    with connection.cursor() as cursor:
        cursor.execute("SELECT pg_advisory_xact_lock(hashtext(%s))", [name])
