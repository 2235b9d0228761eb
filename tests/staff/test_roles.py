import pytest
from allauth.account.models import EmailAddress
from allauth.mfa.totp.internal.auth import TOTP
from django.contrib.auth.models import Group, Permission

from accounts.models import User
from portal.demo.staff import add_demo_staff
from portal.staff.roles import PERMISSIONS, Role, define_roles
from tests.factories import make_contract
from tests.staff.logins import client_of, make_staff

pytestmark = pytest.mark.django_db


def test_defining_again_restores_the_permissions_and_keeps_the_members():
    clerk, group = make_staff(Role.CARE), Group.objects.get(name=Role.CARE)
    group.permissions.set(Permission.objects.filter(codename="change_user"))
    define_roles()
    assert clerk.get_all_permissions() == PERMISSIONS[Role.CARE]


@pytest.mark.parametrize(("role", "is_linked"), [(Role.BILLING, True), (Role.CARE, False)])
def test_a_related_row_is_a_link_only_for_those_who_may_open_it(role, is_linked):
    contract = make_contract()
    page = client_of(make_staff(role)).get(f"/admin/subscriptions/contract/{contract.pk}/change/").text
    assert contract.mandate.reference in page
    assert (f"/admin/accounts/mandate/{contract.mandate_id}/change/" in page) == is_linked


def test_no_permission_lets_staff_edit_logins_groups_or_second_factors():
    clerk = make_staff()
    clerk.user_permissions.set(Permission.objects.all())
    group, client = Group.objects.create(name="Own"), client_of(clerk)
    address = EmailAddress.objects.get(user=clerk)
    device = TOTP.activate(make_staff(), "JBSWY3DPEHPK3PXP").instance
    lists = {
        "accounts/user": clerk,
        "auth/group": group,
        "account/emailaddress": address,
        "mfa/authenticator": device,
    }

    for path, row in lists.items():
        for page in ("add/", f"{row.pk}/change/", f"{row.pk}/delete/"):
            assert client.post(f"/admin/{path}/{page}", {"post": "yes"}).status_code == 403, (path, page)
    assert client.post(f"/admin/accounts/user/{clerk.pk}/password/").status_code == 403
    assert "JBSWY3DP" not in client.get(f"/admin/mfa/authenticator/{device.pk}/change/").text
    assert client.get("/admin/account/emailaddress/").context["action_form"] is None


def test_a_superuser_edits_own_groups_but_not_the_roles():
    client = client_of(make_staff(is_superuser=True))
    own, role = Group.objects.create(name="Own"), Group.objects.get(name=Role.CARE)
    assert client.post(f"/admin/auth/group/{own.pk}/change/", {"name": "Audit"}).status_code == 302
    assert client.post(f"/admin/auth/group/{role.pk}/change/", {"name": "Other"}).status_code == 403


def test_the_demo_has_one_login_for_each_role():
    add_demo_staff()
    add_demo_staff()
    staff = User.objects.filter(is_staff=True, is_superuser=False)
    assert sorted(staff.values_list("groups__name", flat=True)) == sorted(Role)
