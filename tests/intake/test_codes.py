import pytest

from intake import codes


@pytest.mark.parametrize(
    ("clean", "typed", "stored"),
    [
        (codes.clean_pod, " it 001e 1234 5678 ", "IT001E12345678"),
        (codes.clean_pod, "IT001E123456789", "IT001E12345678"),
        (codes.clean_pdr, "0088 1234 5678 90", "00881234567890"),
        (codes.clean_supply_code, "'00881234567890", "00881234567890"),
        (codes.clean_supply_code, "it001e12345678", "IT001E12345678"),
        (codes.clean_codice_fiscale, "rss mra 70a01 h501s", "RSSMRA70A01H501S"),
        (codes.clean_codice_fiscale, "RSSMRA70A01H5L1D", "RSSMRA70A01H5L1D"),
        (codes.clean_codice_fiscale, "12345670017", "12345670017"),
        (codes.clean_partita_iva, "it 12345670017", "12345670017"),
        (codes.clean_iban, "it60 x054 2811 1010 0000 0123 456", "IT60X0542811101000000123456"),
        (codes.clean_iban, "IBAN: DE89\u00a03704 0044 0532 0130 00", "DE89370400440532013000"),
        (codes.clean_bic, "bcit it mm", "BCITITMM"),
        (codes.clean_creditor_id, "it59zzz0000096897870158", "IT59ZZZ0000096897870158"),
        (codes.clean_creditor_id, "IT66ZZZA1B2C3D4E5F6G7H8", "IT66ZZZA1B2C3D4E5F6G7H8"),
    ],
)
def test_codes_are_accepted_as_people_type_them(clean, typed, stored):
    assert clean(typed) == stored


@pytest.mark.parametrize(
    ("clean", "typed", "reason"),
    [
        (codes.clean_pod, "IT001E1234567", "length"),
        (codes.clean_pod, "ITOO1E12345678", "format"),
        (codes.clean_pdr, "881234567890", "length"),
        (codes.clean_pdr, "8,81235E+11", "format"),
        (codes.clean_codice_fiscale, "RSSMRA70AO1H501G", "format"),
        (codes.clean_codice_fiscale, "RSSMRA70A01H501T", "checksum"),
        (codes.clean_codice_fiscale, "", "length"),
        (codes.clean_partita_iva, "12345670018", "checksum"),
        (codes.clean_iban, "IT60X0542811101000000123457", "checksum"),
        (codes.clean_iban, "IT60X054281110100000012345", "length"),
        (codes.clean_iban, "TR330006100519786457841326", "not_sepa"),
        (codes.clean_iban, "", "format"),
        (codes.clean_bic, "BCITITM", "length"),
        (codes.clean_creditor_id, "IT58ZZZ0000096897870158", "checksum"),
    ],
)
def test_a_wrong_code_says_why(clean, typed, reason):
    with pytest.raises(codes.InvalidCode) as refusal:
        clean(typed)
    assert refusal.value.reason == reason
