"""The errors that TPD raises on purpose. Each message is one line, written for the analyst."""


class TPDError(Exception):
    """The root of every error that TPD raises on purpose.

    >>> from tpd_core import InputError, SolverError, TPDError
    >>> issubclass(InputError, TPDError) and issubclass(SolverError, TPDError)
    True
    """


class InputError(TPDError, ValueError):
    """A file, network or setting is not valid. The message names the cause and the place.

    >>> from tpd_core import Person
    >>> Person("a", capability=-1)
    Traceback (most recent call last):
    tpd_core.model.errors.InputError: The capability of 'a' must be a finite number of 0 or more, not -1.
    """


class SolverError(TPDError):
    """A method cannot solve this game, or the library beneath it failed.

    >>> from tpd_core import InputError, SolverError
    >>> isinstance(SolverError("HiGHS failed."), InputError)
    False
    """
