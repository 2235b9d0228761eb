"""The headings of the table, in English and Italian, and the words that its cells may hold."""

from datetime import date

from django.conf import settings

from intake.records import Choices
from intake.tables import Layout
from offers.models import PaymentMethod
from pricing.supply import AREA_OF_TERRITORY, GasMeterClass, Meter, TaxClass, Use

ADDRESS = {
    "street": ("indirizzo", "via", "address"),
    "postcode": ("CAP",),
    "city": ("comune", "città", "town"),
    "province": ("provincia", "prov"),
}
LAYOUT = Layout(
    required={
        "offer": ("offerta",),
        "start_date": ("inizio fornitura", "data inizio", "decorrenza", "data attivazione"),
        "first_billed_date": ("fatturare dal", "inizio fatturazione"),
        **ADDRESS,
    },
    optional={
        "supply_point": ("POD/PDR", "POD o PDR", "punto di fornitura"),
        "pod": ("codice POD",),
        "pdr": ("codice PDR",),
        "first_name": ("nome",),
        "last_name": ("cognome",),
        "business_name": ("ragione sociale",),
        "tax_code": ("codice fiscale", "CF"),
        "vat_number": ("partita IVA", "P.IVA"),
        "email": ("posta elettronica",),
        "phone": ("telefono",),
        "pec": (),
        "sdi_code": ("codice destinatario", "codice SdI"),
        "language": ("lingua",),
        **{f"billing_{name}": (f"{names[0]} fatturazione",) for name, names in ADDRESS.items()},
        "version": ("versione",),
        "terms_date": ("inizio condizioni", "ultimo rinnovo"),
        "use": ("uso",),
        "power_kw": ("potenza", "potenza impegnata"),
        "available_kw": ("potenza disponibile",),
        "meter": ("contatore",),
        "territory": ("territorio", "regione", "region"),
        "mezzogiorno": (),
        "meter_class": ("classe contatore",),
        "c": ("coefficiente C",),
        "pcs": (),
        "distributor_name": ("distributore", "distributor"),
        "fault_phone": ("pronto intervento",),
        "excise_class": ("classe accisa",),
        "vat_class": ("classe IVA",),
        "yearly_consumption": ("consumo annuo",),
        "e_bill": ("bolletta digitale",),
        "payment_method": ("pagamento", "metodo di pagamento"),
        "iban": (),
        "mandate_reference": ("mandato", "codice mandato"),
        "mandate_date": ("data mandato",),
        "last_debit_date": ("ultimo addebito", "data ultimo addebito"),
        "account_holder": ("intestatario conto",),
        **{band: (f"lettura {band}",) for band in ("F1", "F2", "F3")},
        "reading": ("lettura", "F0", "m3", "mc"),
        "reading_kind": ("tipo lettura",),
        "used_in_supply_year": ("consumo anno di fornitura",),
        "used_in_calendar_year": ("consumo anno solare",),
    },
    at_least_one_of=("supply_point", "pod", "pdr"),
)

USES = Choices(
    {
        Use.RESIDENT.value: ("residente", "domestico residente"),
        Use.NON_RESIDENT.value: ("non residente", "domestico non residente"),
        Use.BUSINESS.value: ("altri usi", "azienda", "non domestico"),
    }
)
METHODS = Choices(
    {
        PaymentMethod.DIRECT_DEBIT.value: ("addebito diretto", "RID", "domiciliazione", "direct debit"),
        PaymentMethod.CARD.value: ("carta",),
        PaymentMethod.TRANSFER.value: ("bonifico",),
    }
)
METERS = Choices({Meter.BANDS.value: ("fasce", "a fasce"), Meter.SINGLE.value: ("monorario",)})
TAX_CLASSES = Choices(
    {
        TaxClass.DOMESTIC.value: ("domestico",),
        TaxClass.NON_DOMESTIC.value: ("non domestico",),
        TaxClass.REDUCED.value: ("ridotta",),
    }
)
TERRITORIES = Choices(dict.fromkeys(sorted(AREA_OF_TERRITORY), ()))
METER_CLASSES = Choices(
    {
        GasMeterClass.UP_TO_G6.value: ("G4", "G6"),
        GasMeterClass.G10_TO_G40.value: ("G10", "G16", "G25", "G40"),
        GasMeterClass.ABOVE_G40.value: (),
    }
)
LANGUAGES = Choices(dict.fromkeys(dict(settings.LANGUAGES), ()))


# The contract's fields, each with its column.
OPENING_VOLUMES = {
    "opening_supply_year_volume": "used_in_supply_year",
    "opening_calendar_year_volume": "used_in_calendar_year",
}


EXAMPLE = {
    "POD/PDR": "IT001E00000000",
    "offer": "sunlight-luce",
    "version": 1,
    "start_date": date(2025, 7, 1),
    "first_billed_date": date(2026, 1, 1),
    "first_name": "Maria",
    "last_name": "Esempio",
    "business_name": None,
    "tax_code": "SMPMRA80A41F205Q",
    "vat_number": None,
    "email": "maria@example.com",
    "street": "Via Esempio 1",
    "postcode": "20121",
    "city": "Milano",
    "province": "MI",
    "use": "resident",
    "power_kw": 3,
    "territory": None,
    "yearly_consumption": 2700,
    "payment_method": "sdd",
    "iban": "IT60X0542811101000000123456",
    "mandate_reference": "EXAMPLE-0001",
    "mandate_date": date(2025, 6, 1),
    "last_debit_date": date(2025, 12, 20),
    "F1": 1250,
    "F2": 980,
    "F3": 1410,
    "reading": None,
    "used_in_supply_year": 1300,
    "used_in_calendar_year": 0,
}
