class Refusal(Exception):
    """A use case declined, changing nothing. Its text is translated and fit to show whoever asked."""
