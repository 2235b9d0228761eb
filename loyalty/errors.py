class Refusal(Exception):
    """A use case said no and changed nothing. The message is for whoever asked, in their language."""
