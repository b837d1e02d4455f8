"""The one exception that users are meant to see."""


class ReplicateError(ValueError):
    """Something the user can mend. The message is one line, naming the cause and the remedy."""
