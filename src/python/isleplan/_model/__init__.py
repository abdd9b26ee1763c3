"""The builder of instances. It keeps the JSON form, and leaves every rule to the C++ library."""

from .model import Model

__all__ = ["Model"]
