"""Keep the Italian catalogues, one per area, complete and compiled. No gettext program is needed.

A wheel's build hook calls `compile_catalogues`, so this module imports nothing but Babel at its top.
"""

import argparse
import ast
import re
import sys
from collections.abc import Iterable, Iterator
from io import BytesIO
from pathlib import Path
from typing import NamedTuple

from babel.messages import Catalog, Message
from babel.messages.mofile import write_mo
from babel.messages.pofile import PoFileError, read_po, write_po

ROOT = Path(__file__).resolve().parent.parent
CATALOGUES = ROOT / "locale" / "it" / "LC_MESSAGES"
NOT_SOURCE = {"benchmarks", "build", "dist", "docs", "migrations", "tests"}

# What each gettext function takes, in order.
SIGNATURES = {
    "_": ("singular",),
    "gettext": ("singular",),
    "gettext_noop": ("singular",),
    "ngettext": ("singular", "plural"),
    "pgettext": ("context", "singular"),
    "npgettext": ("context", "singular", "plural"),
}
_LITERAL = r"""u?(?:'(?:[^'\\]|\\.)*'|"(?:[^"\\]|\\.)*")"""
_TEMPLATE_CALL = re.compile(rf" ((?:_|n?p?gettext)\({_LITERAL}(?:, {_LITERAL})*)(?:, count)?\) ")
_PLACEHOLDER = re.compile(r"%%|%(?:\(\w+\))?[-.\d]*[sdrf]|\{\w*(?:[!:][^{}]*)?\}")


class UnableToReadCatalogue(Exception):
    pass


class Phrase(NamedTuple):
    singular: str
    plural: str = ""
    context: str = ""


class Entry(NamedTuple):
    catalogue: str
    phrase: Phrase
    translations: tuple[str, ...]


def read_entries(folder: Path = CATALOGUES) -> list[Entry]:
    """Every finished translation, in the order of the catalogues' names."""
    entries = []
    for path in sorted(folder.glob("*.po")):
        try:
            source = BytesIO(path.read_bytes())
            catalogue = read_po(source, charset="utf-8", abort_invalid=True)
        except (PoFileError, ValueError) as error:
            raise UnableToReadCatalogue(f"{path.name}: {error}") from error
        entries += [_entry(path.name, message) for message in catalogue if message.id and not message.fuzzy]
    return [entry for entry in entries if all(entry.translations)]


def compile_catalogues(folder: Path = CATALOGUES) -> Path:
    """Merge the catalogues into django.mo. Where two disagree, the first by name wins."""
    merged = _catalogue({entry.phrase: entry.translations for entry in reversed(read_entries(folder))})
    compiled = folder / "django.mo"
    with compiled.open("wb") as file:
        write_mo(file, merged)
    return compiled


def missing(paths: Iterable[Path] = (ROOT,), folder: Path = CATALOGUES) -> list[Phrase]:
    translated = {entry.phrase for entry in read_entries(folder)}
    return [phrase for phrase in _phrases(paths) if phrase not in translated]


def unused(paths: Iterable[Path] = (ROOT,), folder: Path = CATALOGUES) -> list[Entry]:
    used = set(_phrases(paths))
    return [entry for entry in read_entries(folder) if entry.phrase not in used]


def problems(folder: Path = CATALOGUES) -> list[str]:
    """Phrases translated in two ways, and translations whose placeholders differ from the English."""
    found = []
    first_seen: dict[Phrase, Entry] = {}
    for entry in read_entries(folder):
        first = first_seen.setdefault(entry.phrase, entry)
        if first.translations != entry.translations:
            found.append(
                f"{entry.phrase.singular!r} is {first.translations[0]!r} in {first.catalogue} but "
                f"{entry.translations[0]!r} in {entry.catalogue}: keep one, or give one a context"
            )
        english = (entry.phrase.singular, entry.phrase.plural)
        if any(
            _placeholders(source) != _placeholders(translation)
            for source, translation in zip(english, entry.translations, strict=False)
        ):
            found.append(f"{entry.phrase.singular!r} has other placeholders in {entry.catalogue}")
    return found


def as_po(phrases: Iterable[Phrase]) -> str:
    blanks = _catalogue(dict.fromkeys(phrases, ("", "")))
    for message in blanks:
        message.flags.clear()
    text = BytesIO()
    write_po(text, blanks, width=0, omit_header=True, no_location=True)
    return text.getvalue().decode()


def _entry(catalogue: str, message: Message) -> Entry:
    english = (message.id, "") if isinstance(message.id, str) else message.id
    italian = (message.string,) if isinstance(message.string, str) else tuple(message.string or ("",))[:2]
    return Entry(catalogue, Phrase(english[0], english[1], message.context or ""), italian)


def _catalogue(translations: dict[Phrase, tuple[str, ...]]) -> Catalog:
    # No locale: Babel would give Italian a third plural, for millions, where Django has two.
    catalogue = Catalog(fuzzy=False)
    for phrase, italian in translations.items():
        if phrase.plural:
            catalogue.add((phrase.singular, phrase.plural), italian, context=phrase.context or None)
        else:
            catalogue.add(phrase.singular, italian[0], context=phrase.context or None)
    return catalogue


def _placeholders(text: str) -> set[str]:
    return set(_PLACEHOLDER.findall(text)) - {"%%"}


def _phrases(paths: Iterable[Path]) -> list[Phrase]:
    files = (file for path in paths for file in _source_files(path))
    return list(dict.fromkeys(phrase for file in files for phrase in _phrases_in(file)))


def _source_files(path: Path) -> Iterator[Path]:
    if not path.is_dir():
        yield path
        return
    for child in sorted(path.iterdir()):
        if child.is_dir():
            if child.name not in NOT_SOURCE and not child.name.startswith(".") and child != ROOT / "data":
                yield from _source_files(child)
        elif child.suffix in (".py", ".html", ".txt"):
            yield child


def _phrases_in(file: Path) -> Iterator[Phrase]:
    code = file.read_text(encoding="utf-8")
    if file.suffix != ".py":
        from django.utils.translation.template import templatize

        code = "\n".join(f"{call})" for call in _TEMPLATE_CALL.findall(templatize(code, origin=str(file))))
    calls = [node for node in ast.walk(ast.parse(code, file)) if isinstance(node, ast.Call)]
    for call in sorted(calls, key=lambda node: (node.lineno, node.col_offset)):
        name = getattr(call.func, "id", None) or getattr(call.func, "attr", "")
        signature = SIGNATURES.get(name.removesuffix("_lazy"), ())
        texts = {
            role: argument.value
            for role, argument in zip(signature, call.args, strict=False)
            if isinstance(argument, ast.Constant) and isinstance(argument.value, str)
        }
        if len(texts) == len(signature) and texts.get("singular"):
            yield Phrase(**texts)


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="python -m foundation.translations", description="Keep the Italian catalogues complete."
    )
    commands = parser.add_subparsers(dest="command", required=True)
    commands.add_parser("compile", help="merge locale/it/LC_MESSAGES/*.po into django.mo")
    commands.add_parser(
        "missing", help="print untranslated strings as entries to append to a .po file (no header needed)"
    ).add_argument("paths", nargs="*", type=Path, default=[ROOT], metavar="PATH")
    commands.add_parser("unused", help="list entries that no code or template uses")
    return parser


def main(arguments: list[str] | None = None) -> int:
    options = _parser().parse_args(arguments)
    try:
        faults = problems()
        sys.stderr.writelines(f"{fault}\n" for fault in faults)
        if options.command == "compile":
            compile_catalogues()
            return 0
        if options.command == "missing":
            report = as_po(missing(options.paths))
        else:
            report = "".join(f"{entry.catalogue}: {entry.phrase.singular!r}\n" for entry in unused())
    except (UnableToReadCatalogue, OSError, SyntaxError) as error:
        sys.stderr.write(f"{error}\n")
        return 2
    sys.stdout.write(report)
    return 1 if report or faults else 0


if __name__ == "__main__":
    sys.exit(main())
