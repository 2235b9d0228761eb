from billing.admin import bills, holds, items, runs

__all__ = ["bills", "holds", "items", "runs"]
