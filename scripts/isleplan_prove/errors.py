"""The exception that the package raises on purpose."""


class Refusal(ValueError):
    """The model cannot state an instance exactly. The message gives the cause."""
