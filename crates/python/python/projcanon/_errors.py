"""The package's exceptions."""


class Error(Exception):
    """The base of InputError and LimitError."""


class InputError(Error, ValueError):
    """An argument or a file does not describe an object, or the object is beyond the size limits."""


class LimitError(Error, TimeoutError):
    """A limit on time, nodes or memory ended a search, so the question is undecided."""
