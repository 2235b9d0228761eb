import gettext

import pytest

from foundation import translations
from foundation.translations import Phrase


def test_nothing_is_left_untranslated():
    assert translations.as_po(translations.missing()) == ""


def test_the_catalogues_agree_and_keep_their_placeholders():
    assert translations.problems() == []


def test_catalogues_without_headers_merge_into_one(tmp_path):
    (tmp_path / "a.po").write_text('msgid "Town"\nmsgstr "Città"\n\nmsgid "Later"\nmsgstr ""\n')
    (tmp_path / "b.po").write_text(
        'msgid "bill"\nmsgid_plural "bills"\nmsgstr[0] "bolletta"\nmsgstr[1] "bollette"\n\n'
        'msgctxt "verb"\nmsgid "Open"\nmsgstr "Apri"\n'
    )

    with translations.compile_catalogues(tmp_path).open("rb") as file:
        italian = gettext.GNUTranslations(file)

    assert italian.gettext("Town") == "Città"
    assert italian.gettext("Later") == "Later"
    assert italian.ngettext("bill", "bills", 2) == "bollette"
    assert italian.pgettext("verb", "Open") == "Apri"


def test_missing_reads_code_pages_and_mail(tmp_path):
    (tmp_path / "a.po").write_text('msgid "Known"\nmsgstr "Noto"\n\nmsgid "Dead"\nmsgstr "Morto"\n')
    (tmp_path / "code.py").write_text('_("Known"); pgettext_lazy("verb", "Op" "en"); _(variable)')
    (tmp_path / "mail.txt").write_text(
        "{% blocktranslate trimmed %}\n It's {{ name }}\n{% endblocktranslate %}"
    )
    (tmp_path / "page.html").write_text(
        '  {% translate "5% off" %}\n{% include "x" with title=_("Title") %}'
        "{% blocktranslate count n=2 %}one{% plural %}many{% endblocktranslate %}"
    )

    assert translations.missing([tmp_path], tmp_path) == [
        Phrase("Open", context="verb"),
        Phrase("It's %(name)s"),
        Phrase("5%% off"),
        Phrase("Title"),
        Phrase("one", "many"),
    ]
    assert [entry.phrase.singular for entry in translations.unused([tmp_path], tmp_path)] == ["Dead"]


def test_conflicts_and_lost_placeholders_are_reported(tmp_path):
    (tmp_path / "a.po").write_text(
        'msgid "Bill"\nmsgstr "Bolletta"\n\nmsgid "Hi %(name)s"\nmsgstr "Ciao %(nome)s"\n'
    )
    (tmp_path / "b.po").write_text('msgid "Bill"\nmsgstr "Fattura"\n')

    placeholders, conflict = translations.problems(tmp_path)

    assert "other placeholders in a.po" in placeholders
    assert "'Bolletta' in a.po but 'Fattura' in b.po" in conflict


def test_a_broken_catalogue_is_named(tmp_path):
    (tmp_path / "a.po").write_text('msgid "Bill"\nnonsense\n')

    with pytest.raises(translations.UnableToReadCatalogue, match=r"a\.po"):
        translations.compile_catalogues(tmp_path)
