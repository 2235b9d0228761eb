import pgtrigger


def append_only() -> list[pgtrigger.Trigger]:
    """For a model's `Meta.triggers`: the database refuses to update or delete its rows."""
    return [pgtrigger.Protect(name="append_only", operation=pgtrigger.Update | pgtrigger.Delete)]
