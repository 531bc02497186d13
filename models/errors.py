"""The errors that the library raises."""


class InputError(ValueError):
    """A hand, KB, meld, rule set or file cannot be right. The message names the cause."""


class SolverError(RuntimeError):
    """A solver gave no answer, or contradicted another. It is never the caller's fault."""
