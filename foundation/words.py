"""Finding names by the beginnings of their words, with an index and no PostgreSQL extension."""

import re
import unicodedata
from typing import Any

from django.contrib.postgres.search import SearchQuery, SearchVectorField
from django.db.models import Func

_ACCENTS = "[\u0300-\u036f]"
_BREAKS = "'’`.-"
_MOST_WORDS = 8


class Words(Func):
    """The words of some columns, without accents or case. D'Amico gives d, amico and damico."""

    output_field = SearchVectorField()

    def as_sql(self, compiler: Any, connection: Any, *args: Any, **context: Any) -> Any:
        text, params = super().as_sql(
            compiler, connection, template="%(expressions)s", arg_joiner=" || ' ' || "
        )
        breaks = _BREAKS.replace("'", "''")
        both_ways = f"translate({text}, '{breaks}/&@', '{' ' * (len(_BREAKS) + 3)}') || ' ' || "
        both_ways += f"translate({text}, '{breaks}', '')"
        plain = f"regexp_replace(normalize({both_ways}, NFD), '{_ACCENTS}', '', 'g')"
        return f"to_tsvector('simple', {plain})", [*params, *params]


def beginning_with(typed: str) -> SearchQuery:
    """Matches `Words` that have, in any order, a word that begins with each of those typed."""
    plain = re.sub(_ACCENTS, "", unicodedata.normalize("NFD", typed))
    words = re.findall(r"[^\W_]+", plain)[:_MOST_WORDS]
    return SearchQuery(" & ".join(f"{word}:*" for word in words), config="simple", search_type="raw")
