from datetime import datetime

from offers.load_reference_offers import load_reference_offers
from portal.staff.roles import define_roles
from tariffs.load_reference_data import load_reference_data


def load_starting_data(*, now: datetime) -> None:
    """What every site starts with. Repeating it changes nothing that staff have edited."""
    load_reference_data()
    load_reference_offers(now=now)
    define_roles()
