from tariffs.admin import tables

__all__ = ["tables"]
