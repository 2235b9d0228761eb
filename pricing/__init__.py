"""All of Lucerna's arithmetic, with no Django and no I/O. Start at `pricing.month.price_month`."""
