"""The exceptions that the package raises on purpose."""


class InputError(Exception):
    """Bad usage, or a file that is missing, damaged, foreign or too new. The message names it."""


class TooNewError(InputError):
    """A later release wrote the file. Unlike damage, this must not be passed over."""
