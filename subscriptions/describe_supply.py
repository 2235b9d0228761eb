"""A contract in pricing's words. The bill run passes plain rows here instead of models."""

from decimal import Decimal
from typing import Protocol

from offers.models import PaymentMethod
from pricing.errors import InvalidInput
from pricing.rules import Condition
from pricing.supply import (
    AREA_OF_TERRITORY,
    Commodity,
    ElectricitySupply,
    GasMeterClass,
    GasSupply,
    Meter,
    Supply,
    TaxClass,
    Use,
)


class ContractFields(Protocol):
    use: str
    power_kw: Decimal | None
    available_kw: Decimal | None
    excise_class: str
    vat_class: str
    e_bill: bool
    hourly_price: bool
    payment_method: str


class PointFields(Protocol):
    commodity: str
    meter: str
    territory: str
    mezzogiorno: bool
    meter_class: str
    pcs: Decimal


def supply_of(contract: ContractFields, point: PointFields) -> Supply:
    use = Use(contract.use)
    excise_class = TaxClass(contract.excise_class) if contract.excise_class else None
    vat_class = TaxClass(contract.vat_class) if contract.vat_class else None
    if point.commodity == Commodity.GAS:
        if point.territory not in AREA_OF_TERRITORY:
            raise InvalidInput(f"the point's territory, {point.territory!r}, is not known")
        return GasSupply(
            use=use,
            excise_class=excise_class,
            vat_class=vat_class,
            area=AREA_OF_TERRITORY[point.territory],
            territory=point.territory,
            mezzogiorno=point.mezzogiorno,
            meter_class=GasMeterClass(point.meter_class),
            pcs=point.pcs,
        )
    if contract.power_kw is None:
        raise InvalidInput("the contract has no committed power")
    return ElectricitySupply(
        use=use,
        excise_class=excise_class,
        vat_class=vat_class,
        power_kw=contract.power_kw,
        available_kw=contract.available_kw,
        meter=Meter(point.meter),
    )


def conditions_of(contract: ContractFields) -> frozenset[Condition]:
    holds = {
        Condition.E_BILL: contract.e_bill,
        Condition.DIRECT_DEBIT: contract.payment_method == PaymentMethod.DIRECT_DEBIT,
        Condition.HOURLY_PRICE: contract.hourly_price,
    }
    return frozenset(condition for condition, held in holds.items() if held)
