"""What the bank sends back: outcomes of debits, and transfers."""
