"""Cards, through a gateway whose own pages take the card number."""
