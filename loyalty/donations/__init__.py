"""The share of turnover that a supplier gives to the association that each customer picks."""
