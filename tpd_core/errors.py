"""The errors that TPD raises on purpose. Each message is one line, written for the analyst."""


class TPDError(Exception):
    """The root of every error that TPD raises on purpose."""


class InputError(TPDError, ValueError):
    """A file, network or setting is not valid. The message names the cause and the place."""


class SolverError(TPDError):
    """A method cannot solve this game, or the library beneath it failed."""
