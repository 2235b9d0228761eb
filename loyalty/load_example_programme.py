import tomllib
from datetime import date
from pathlib import Path

from django.db import transaction

from loyalty.models import Association, Campaign, Level, Mission, Reward
from offers.models import Supplier

_FILE = Path(__file__).with_name("example_programme.toml")


@transaction.atomic
def load_example_programme(*, first_date: date) -> None:
    """Fill each part of the programme that is still empty with rows marked as examples."""
    example = tomllib.loads(_FILE.read_text(encoding="utf-8"))
    dated = {"is_example": True, "first_date": first_date}
    if not Level.objects.exists():
        Level.objects.bulk_create(
            Level(name=name, missions_needed=rank * example["missions_a_level"], is_example=True)
            for rank, name in enumerate(example["levels"])
        )
    if not Mission.objects.exists():
        Mission.objects.bulk_create(Mission(**row, **dated) for row in example["missions"])
    if not Reward.objects.exists():
        Reward.objects.bulk_create(Reward(**row, **dated) for row in example["rewards"])
    if not Campaign.objects.exists():
        referring = Supplier.objects.filter(offers__versions__allows_referral=True).distinct()
        Campaign.objects.bulk_create(
            Campaign(supplier=each, **example["campaign"], **dated) for each in referring
        )
    if not Association.objects.exists():
        donating = Supplier.objects.filter(offers__versions__donation_per_mille__gt=0).distinct()
        Association.objects.bulk_create(
            Association(supplier=each, is_example=True, **row)
            for each in donating
            for row in example["associations"]
        )
