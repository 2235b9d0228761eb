from typing import Any

from django.contrib import admin
from django.db.models import ForeignKey, Model
from django.http import HttpRequest


class NoDeadLinks(admin.ModelAdmin):
    """Django links a read-only relation to its page whoever is looking. This gives text to those it would refuse."""

    def render_change_form(
        self, request: HttpRequest, context: dict[str, Any], *args: Any, **kwargs: Any
    ) -> Any:
        form = context["adminform"]
        as_text = {
            field.name: self._text_of(field)
            for field in self.opts.fields
            if isinstance(field, ForeignKey)
            and field.name in form.readonly_fields
            and not self._may_open(request, field.related_model)
        }
        form.readonly_fields = [*form.readonly_fields, *as_text.values()]
        form.fieldsets = [
            (title, options | {"fields": [as_text.get(name, name) for name in options["fields"]]})
            for title, options in form.fieldsets
        ]
        return super().render_change_form(request, context, *args, **kwargs)

    def _may_open(self, request: HttpRequest, model: Any) -> bool:
        site = self.admin_site
        return site.is_registered(model) and site.get_model_admin(model).has_view_or_change_permission(
            request
        )

    def _text_of(self, field: "ForeignKey[Any, Any]") -> Any:
        @admin.display(description=field.verbose_name)
        def text(row: Model) -> str:
            return str(getattr(row, field.name) or self.get_empty_value_display())

        return text
