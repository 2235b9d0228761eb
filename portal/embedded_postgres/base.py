"""A database backend that starts its own PostgreSQL on first use."""

from pathlib import Path
from typing import Any

from django.db.backends.postgresql import base

from portal.embedded_postgres import sharing


class DatabaseWrapper(base.DatabaseWrapper):
    def get_connection_params(self) -> dict[str, Any]:
        self.settings_dict.update(HOST=str(sharing.join(Path(self.settings_dict["FOLDER"]))), PORT="5432")
        return super().get_connection_params()

    def stop_server(self) -> None:
        """Now rather than at exit, unless another process is using it."""
        sharing.leave(Path(self.settings_dict["FOLDER"]))
