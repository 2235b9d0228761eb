from django.contrib.auth.models import Group
from django.db import transaction

from accounts.create_login import create_verified_login
from accounts.models import User
from portal.demo.cast import PASSWORD
from portal.staff.roles import Role

STAFF_LOGINS = {
    Role.TARIFFS: "tariffs@lucerna.example",
    Role.BILLING: "billing@lucerna.example",
    Role.CARE: "care@lucerna.example",
}


@transaction.atomic
def add_demo_staff() -> None:
    """One login for each role. Safe to repeat."""
    for role, email in STAFF_LOGINS.items():
        if not User.objects.filter(email=email).exists():
            user = create_verified_login(email=email, password=PASSWORD, is_staff=True)
            user.groups.add(Group.objects.get(name=role))
