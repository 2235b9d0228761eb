"""What the portal and the API tell a customer about bills, consumption and prices. Nothing here writes."""
