"""What every endpoint of the API shares: its fields, pages, errors and limits."""
