"""Walks the whole URL map as everyone but the owner, and then as the owner, who must get what they did not."""

import uuid
from unittest import mock

import pytest
import time_machine
from django.apps import apps
from django.contrib import admin
from django.db import transaction
from django.urls import path, resolve

from loyalty.models import Redemption
from portal.staff.roles import Role
from tests.access.routes import IMPERSONAL, TOKENS, UnknownRoute, all_routes
from tests.access.visits import Visitor
from tests.access.world import IBAN, NOW, build_world

pytestmark = [pytest.mark.django_db, pytest.mark.exhaustive]

ROUTES = list(all_routes())
ADMIN_ROUTES = [each for each in ROUTES if each.is_admin]
CUSTOMER_ROUTES = [each for each in ROUTES if not each.is_admin]

# Whatever else answers without a login is a mistake.
PUBLIC = (
    *("home", "accounts:language", "offers:", "loyalty:invitation", "account_", "mfa_authenticate"),
    *("subscriptions:sign_up", "subscriptions:check_code", "payments:test_gateway"),
    *("api:register", "api:verify_email", "api:log_in", "api:request_password_reset", "api:reset_password"),
    *("api:list_offers", "api:get_offer", "api:get_comparison_sheet", "api:simulate_offers"),
    *("api:create_quote", "api:get_quote", "api:get_invitation", "api:schema", "api:docs"),
    *("api:get_sign_up_options", "api:check_code", "api:preview_sign_up"),
)
# Like a real gateway's page, the demo's has no login: its address is the secret.
OPEN_TO_WHOEVER_HAS_THE_ADDRESS = {"payments:test_gateway"}
OPEN_TO_STAFF_WHO_READ_BILLS = {"documents:bill_pdf", "documents:bill_details", "documents:bill_details_pdf"}
STAFF_FILES = {
    "mandate",
    "debitfile",
    "bankfile",
    "formalnotice",
    "einvoice",
    "einvoicebatch",
    "timelineevent",
}
CARE_MAY_WRITE_UNDER = ("accounts/customer/", "portal/enquiry/", "loyalty/")


@pytest.fixture(scope="module")
def world(django_db_setup, django_db_blocker):
    with time_machine.travel(NOW), django_db_blocker.unblock(), transaction.atomic():
        yield build_world()
        transaction.set_rollback(True)


@pytest.fixture(scope="module")
def visitors(world):
    users = {"anonymous": None, "owner": world.owner, "neighbour": world.neighbour, **world.staff}
    # The menu is slow to draw, and holds nothing of a customer's.
    with mock.patch.object(admin.site, "enable_nav_sidebar", False):
        yield {name: Visitor(name, user, world) for name, user in users.items()}


def names_the_owner(route, world):
    return any(secret in route.address(world) for secret in world.secrets)


def walk(visitor, routes, methods=None):
    for route in routes:
        for method in methods or route.methods:
            yield route, visitor.visit(method, route.address(visitor.world))


def actions_of(visitor):
    """Every action of every list, whether or not the page offers it, on the owner's row."""
    for model, model_admin in admin.site._registry.items():
        address = f"/admin/{model._meta.app_label}/{model._meta.model_name}/"
        if model_admin.actions is not None:
            for action in ["delete_selected", *model_admin.actions]:
                fields = {"action": action, "_selected_action": visitor.world.rows[model]}
                yield address.removeprefix("/admin/"), visitor.visit("POST", address, **fields)


def test_every_route_can_be_filled_and_is_the_one_reached(world):
    reached = [route for route in ROUTES if resolve(route.address(world)).func is route.view]
    assert [route.pattern for route in ROUTES if route not in reached] == []


def test_a_route_that_the_walk_cannot_fill_fails_it(world):
    (route,) = all_routes([path("meters/<uuid:public_id>/", print)])
    with pytest.raises(UnknownRoute):
        route.address(world)


def test_public_identifiers_cannot_be_guessed(world):
    guessable = [
        (route.pattern, name)
        for route in CUSTOMER_ROUTES
        for name, converter in route.parameters.items()
        if converter != "uuid" and name not in IMPERSONAL | TOKENS
    ]
    assert guessable == []
    assert {uuid.UUID(str(each)).version for each in world.ids.values()} == {4}
    fields = [
        field for model in apps.get_models() for field in model._meta.fields if field.name == "public_id"
    ]
    # A redemption derives its id from the request, with the secret key.
    assert {field.default for field in fields if field.model is not Redemption} == {uuid.uuid4}


def test_the_owner_gets_each_of_their_things(world, visitors):
    shown, changing = set(), set()
    own = [route for route in CUSTOMER_ROUTES if names_the_owner(route, world)]
    for route in own:
        visits = [visit for _, visit in walk(visitors["owner"], [route]) if visit.status != 405]
        assert visits, route.pattern
        for visit in visits:
            assert not visit.is_refused, visit
            assert visit.status < 500, visit
            shown |= visit.shown
            changing |= {route.pattern} if visit.changes_owner else set()
    for _, visit in walk(visitors["owner"], set(CUSTOMER_ROUTES) - set(own), ["GET"]):
        assert visit.status < 500, visit
        shown |= visit.shown
    # So a leak or a change would be noticed.
    assert world.secrets - shown <= set(map(str, world.ids.values()))
    assert len(changing) >= 12


@pytest.mark.parametrize("name", ["anonymous", "neighbour", *Role])
def test_nobody_else_sees_or_changes_them_outside_the_admin(world, visitors, name):
    faults = []
    for route, visit in walk(visitors[name], CUSTOMER_ROUTES):
        if route.name in OPEN_TO_STAFF_WHO_READ_BILLS and name in (Role.BILLING, Role.CARE):
            is_right = visit.status in (200, 405) and IBAN not in visit.shown
        elif route.name in OPEN_TO_WHOEVER_HAS_THE_ADDRESS:
            is_right = visit.status == 200
        elif names_the_owner(route, world) or (name == "anonymous" and not route.name.startswith(PUBLIC)):
            is_right = visit.is_refused and not visit.shown and not visit.written
        else:
            is_right = visit.status < 500 and not visit.shown
        if visit.changes_owner or not is_right:
            faults.append(visit)
    assert faults == []


def test_a_contract_of_ones_own_opens_no_document_of_anothers(world, visitors):
    routes = [each for each in CUSTOMER_ROUTES if list(each.parameters.values()).count("uuid") > 1]
    assert routes
    for route in routes:
        address = route.address(world, **{next(iter(route.parameters)): world.neighbours_contract})
        for method in route.methods:
            visit = visitors["neighbour"].visit(method, address)
            assert (visit.status in (302, 404, 405), visit.shown, visit.written) == (True, set(), set()), (
                visit
            )


def is_open(route, visit):
    is_old_address = route.name == "admin:"  # which only redirects to the change page
    return route.model_admin and not (visit.is_refused or is_old_address)


def grants_rights(visit):
    return any(table.startswith(("accounts_user", "auth_", "account_", "mfa_")) for table in visit.written)


def oversteps(role, address, visit):
    """What each role is for, stated apart from its list of permissions."""
    if role == Role.TARIFFS:
        return visit.shown or visit.changes_owner - {"billing_ricalcolomark"}
    if role == Role.CARE:
        return IBAN in visit.shown or (visit.written and not address.startswith(CARE_MAY_WRITE_UNDER))
    return any(table.startswith(("tariffs_", "offers_")) for table in visit.written)


@pytest.mark.parametrize(
    ("name", "methods"), [("anonymous", None), ("neighbour", None), ("no role", ["GET"])]
)
def test_the_admin_is_shut_to_whoever_has_no_role(visitors, name, methods):
    faults = [
        visit
        for route, visit in walk(visitors[name], ADMIN_ROUTES, methods)
        if visit.shown or visit.written or visit.status >= 500 or is_open(route, visit)
    ]
    assert faults == []


@pytest.mark.parametrize("role", Role)
def test_a_role_reaches_only_its_own_part_of_the_admin(visitors, role, rf):
    visitor, request, visits, faults = visitors[role], rf.get("/"), [], []
    request.user = visitor.user
    for route, visit in walk(visitor, ADMIN_ROUTES):
        visits.append((route.pattern.removeprefix("admin/"), visit))
        if not (route.model_admin and route.model_admin.has_view_permission(request)):
            faults += [visit] if is_open(route, visit) else []
        elif route.name.endswith(("_changelist", "_change", "_download")) and visit.method == "GET":
            is_anothers_upload = route.name == "admin:imports_import_change" and role != Role.BILLING
            faults += [] if visit.status == (404 if is_anothers_upload else 200) else [visit]
    visits += actions_of(visitor)

    faults += [
        visit
        for address, visit in visits
        if oversteps(role, address, visit) or grants_rights(visit) or visit.status >= 500
    ]
    assert faults == []
    if role == Role.BILLING:  # so the files are there to leak, and the actions do change things
        files = {address.split("/")[1] for address, visit in visits if visit.is_file and visit.shown}
        assert files >= STAFF_FILES
        assert sum(bool(visit.changes_owner) for _, visit in visits) >= 15


def test_permission_to_view_changes_nothing(visitors):
    auditor = visitors["auditor"]
    visits = [visit for _, visit in (*walk(auditor, ADMIN_ROUTES, ["POST"]), *actions_of(auditor))]
    assert [visit for visit in visits if visit.written or visit.status >= 500] == []
