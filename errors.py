"""Errors whose text is meant for the user. Standard library only: both processes use them."""


class WindcableError(Exception):
    """The work cannot be done; the message says why."""


class InputError(WindcableError, ValueError):
    """A file, layer or option is unusable."""


class InfeasibleError(WindcableError):
    """No layout keeps all the rules, or none was found."""


class Cancelled(WindcableError):
    """The user stopped the work before there was a result."""
