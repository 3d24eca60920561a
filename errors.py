"""These errors carry a text that is meant for the user.

Both QGIS and the worker import this module, so it uses only the standard library.
"""


class WindcableError(Exception):
    """The work cannot be done; the message says why."""


class InputError(WindcableError, ValueError):
    """A file, layer or option is unusable."""


class InfeasibleError(WindcableError):
    """No layout keeps all the rules, or none was found."""


class Cancelled(WindcableError):
    """The user stopped the work before there was a result."""
