"""Puts the compiled translations in the wheel, so that installing needs no gettext program."""

import runpy
from pathlib import Path
from typing import Any

from hatchling.builders.hooks.plugin.interface import BuildHookInterface


class CompileTranslations(BuildHookInterface):
    def initialize(self, version: str, build_data: dict[str, Any]) -> None:
        translations = runpy.run_path(str(Path(self.root, "foundation", "translations.py")))
        compiled = translations["compile_catalogues"]()
        build_data["force_include"][str(compiled)] = "portal/assets/locale/it/LC_MESSAGES/django.mo"
