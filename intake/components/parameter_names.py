"""What each Portale Offerte parameter stands for."""

from collections.abc import Iterator
from functools import partial
from itertools import pairwise

from intake.components.values import (
    AREAS,
    BUSINESSES,
    ELECTRICITY,
    GAS,
    HOUSEHOLDS,
    METER_CLASSES,
    Component,
    Tax,
)
from intake.errors import gettext_noop
from intake.rate_columns import PER_KWH, RATIO

RESIDENT, NON_RESIDENT = HOUSEHOLDS
_GAS_BRACKETS = list(pairwise((0, 120, 480, 1560, 5000, 80_000, 200_000)))

Meaning = tuple[str, list[Component]]


def _electricity(name: str, basis: str, *classes: str) -> list[Component]:
    return [Component(ELECTRICITY, name, customer_class, basis) for customer_class in classes]


def _gas(
    name: str,
    basis: str,
    bracket: tuple[int | None, int | None] = (None, None),
    *,
    customer_class: str = "all",
    area: str = "all",
    meter_class: str = "",
) -> list[Component]:
    return [Component(GAS, name, customer_class, basis, area, meter_class, *bracket)]


def _electricity_by_class() -> Iterator[Meaning]:
    for name in ("ASOS", "ARIM"):
        yield f"{name.lower()}_dr", _electricity(name, "energy", RESIDENT)
        yield f"{name.lower()}_dnr_v", _electricity(name, "energy", NON_RESIDENT)
        yield f"{name.lower()}_dnr_f", _electricity(name, "fixed", NON_RESIDENT)
    for prefix, name in (("asos_nd", "ASOS"), ("arim_nd", "ARIM"), ("dis", "DIS")):
        for number, business in enumerate(BUSINESSES, start=1):
            for suffix, basis in (("c", "energy"), ("f", "fixed"), ("p", "power")):
                yield f"{prefix}_b{number}_{suffix}", _electricity(name, basis, business)


def _gas_by_area_and_bracket() -> Iterator[Meaning]:
    for area_number, area in enumerate(AREAS, start=1):
        in_area = partial(_gas, area=area)
        yield f"st_a{area_number}", in_area("ST", "fixed")
        yield f"vr_a{area_number}", in_area("VR", "fixed")
        for number, meter_class in enumerate(METER_CLASSES, start=1):
            yield f"tau1_cc{number}_a{area_number}", in_area("tau1", "fixed", meter_class=meter_class)
        for number, bracket in enumerate(_GAS_BRACKETS, start=1):
            yield f"tau3_f{number}_a{area_number}", in_area("tau3", "volume", bracket)
    for number, bracket in enumerate(_GAS_BRACKETS, start=1):
        yield f"ug2p_d_f{number}", _gas("UG2", "volume", bracket)
        yield f"ug2p_nd_f{number}", _gas("UG2", "volume", bracket)


COMPONENTS: dict[str, list[Component]] = {
    **dict(_electricity_by_class()),
    "sigma1": _electricity("sigma1", "fixed", *HOUSEHOLDS),
    "sigma2": _electricity("sigma2", "power", *HOUSEHOLDS),
    "sigma3": _electricity("sigma3", "energy", *HOUSEHOLDS),
    "mis": _electricity("MIS", "fixed", *BUSINESSES),
    "tras": _electricity("TRAS", "energy", *BUSINESSES),
    "uc3": _electricity("UC3", "energy", *HOUSEHOLDS, *BUSINESSES),
    "uc6p_d": _electricity("UC6", "energy", *HOUSEHOLDS),
    "uc6s_d": _electricity("UC6", "power", *HOUSEHOLDS),
    "uc6p_nd": _electricity("UC6", "energy", *BUSINESSES),
    "uc6s_nd": _electricity("UC6", "fixed", *BUSINESSES),
    "dispbt_d": _electricity("DispBT", "fixed", *HOUSEHOLDS),
    "dispbt_nd": _electricity("DispBT", "fixed", *BUSINESSES),
    "pcv_c": _electricity("PCV", "fixed", *HOUSEHOLDS),
    "cpty_mrkt_mt": _electricity("capacita_maggior_tutela", "energy", "domestic"),
    "lambda": _electricity("perdite_BT", "ratio", "all"),
    **dict(_gas_by_area_and_bracket()),
    **{name.lower(): _gas(name, "volume", (0, 200_000)) for name in ("RE", "RS", "UG1", "UG3")},
    "gs": _gas("GS", "volume", (0, 200_000), customer_class="non_domestic"),
    "ug2s": _gas("UG2", "fixed"),
    "qt": _gas("QT", "volume"),
    "qvd_f_d": _gas("QVD", "fixed", customer_class="tutela"),
    "qvd_v_d": _gas("QVD", "volume", customer_class="tutela"),
}

_excise = partial(Tax, "accisa_electricity")
TAXES: dict[str, Tax] = {
    **dict.fromkeys(("acc_c_nr", "acc_c_r_h", "acc_c_r_l"), _excise("domestic", PER_KWH)),
    **dict.fromkeys(("acc_a_l_l", "acc_a_h_l"), _excise("non_domestic", PER_KWH, "IT", 0, 200_000)),
    "acc_a_l_h": _excise("non_domestic, month total <=1.2 GWh", PER_KWH, "IT", 200_000, 1_200_000),
    "acc_a_h_h": _excise("non_domestic, month total >1.2 GWh", "EUR/month", "IT", 200_000),
    "iva_c": Tax("iva_electricity", "domestic", RATIO),
    "iva_a": Tax("iva_electricity", "non_domestic", RATIO),
    **dict.fromkeys(("iva_f1", "iva_f2"), Tax("iva_gas", "domestic/civil", RATIO, "IT", 0, 480)),
    **dict.fromkeys(("iva_f3", "iva_f4"), Tax("iva_gas", "domestic/civil", RATIO, "IT", 480)),
    "iva_ui": Tax("iva_gas", "industrial/non_domestic", RATIO),
}

CAPACITY_BY_MONTH = ("cpty_mrkt_1", "cpty_mrkt_2", "cpty_mrkt_3")
DISPATCHING = ("cdispd", *CAPACITY_BY_MONTH)

LEFT_OUT: dict[str, str] = {
    **dict.fromkeys(
        ("capprod", "interr", "modeol", "msd", "terna", "uniess"),
        gettext_noop("%(name)s is left out: dispatching is read as a whole, from cdispd"),
    ),
    **dict.fromkeys(
        ("cpr", "cpstgd", "csed", "gamma", "grad", "pcv_a", "qvd_f_nd", "qvd_v_nd", "rst", "rstg"),
        gettext_noop("%(name)s is left out: no charge is priced with it"),
    ),
}
