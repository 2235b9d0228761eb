"""Taking over contracts from another system: its table is read, matched with what is stored, and stored."""
