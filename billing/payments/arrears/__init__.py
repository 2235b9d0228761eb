"""Late bills: reminders, formal notices, interest and instalment plans."""
