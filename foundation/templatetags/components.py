"""Small parts of the design system, available in every template."""

from functools import lru_cache
from typing import Any

from django import template
from django.core.paginator import Page
from django.urls import NoReverseMatch, reverse
from django.utils.html import format_html
from django.utils.translation import gettext as _

from foundation.icons import ICONS

register = template.Library()


@register.simple_tag
def icon(name: str, label: str = "") -> str:
    """An inline icon, hidden from screen readers unless it has a label."""
    return _drawn(name, str(label))


@lru_cache(maxsize=512)
def _drawn(name: str, label: str) -> str:
    if name not in ICONS:
        raise template.TemplateSyntaxError(f"There is no icon {name!r}; choose from {', '.join(ICONS)}.")
    role = (
        format_html('role="img" aria-label="{}"', label) if label else format_html('aria-hidden="{}"', "true")
    )
    return format_html('<svg class="icon" viewBox="0 0 24 24" {}><path d="{}"/></svg>', role, ICONS[name])


@register.simple_tag
def example_badge() -> str:
    return format_html('<span class="badge badge--example">{}</span>', _("Example value"))


@register.inclusion_tag("components/nav_link.html", takes_context=True)
def nav_link(
    context: template.Context, url_name: str, label: str, icon: str, wide: bool = False, also: str = ""
) -> dict[str, Any]:
    """A link to a section, if the site has it. A `wide` one is left out of the phone's bar.

    It is the current one under its own address, and under the path in `also`.
    """
    try:
        url = reverse(url_name)
    except NoReverseMatch:
        return {}
    path = getattr(context.get("request"), "path", "")
    current = path == url or (url != "/" and path.startswith((url, also or url)))
    return {"url": url, "label": label, "icon_name": icon, "current": current, "wide": wide}


@register.inclusion_tag("components/pagination.html", takes_context=True)
def pagination(context: template.Context, page: Page) -> dict[str, Any]:
    return {"page": page, "query": context["request"].GET}


@register.simple_tag(takes_context=True)
def tab(context: template.Context, url_name: str, label: str, *args: object) -> str:
    url = reverse(url_name, args=args)
    if url == context["request"].path:
        return format_html('<a href="{}" aria-current="page">{}</a>', url, label)
    return format_html('<a href="{}">{}</a>', url, label)


@register.inclusion_tag("components/menu_row.html")
def menu_row(url: str, label: str, icon: str, note: str = "") -> dict[str, Any]:
    """A row of `ul.rows.rows--menu` that leads somewhere."""
    return {"url": url, "label": label, "icon_name": icon, "note": note}
