"""Checks the types of arguments, so that a wrong one raises an error of this package that names it."""

import os
from typing import TypeAlias

from ._errors import Error

Path: TypeAlias = str | os.PathLike[str]


def flag(name: str, value: object) -> bool:
    """A yes or no. Text is refused, because `"no"` would count as true."""
    if not hasattr(value, "__float__") or getattr(value, "ndim", 0) != 0 or value not in (True, False):
        raise Error(f"`{name}` must be True or False, not {value!r}")
    return bool(value)


def text(name: str, value: object, error: type[Error] = Error) -> str:
    """A string, with a question mark for any character that UTF-8 cannot hold."""
    if not isinstance(value, str):
        raise error(f"`{name}` must be text, not a value of type {type(value).__name__}")
    return printable(value)


def optional_text(name: str, value: object) -> str | None:
    """As `text`, or None."""
    return None if value is None else text(name, value)


def printable(value: object) -> str:
    """Any value as text that the native module takes."""
    return str(value).encode(errors="replace").decode()


def path(name: str, value: object, error: type[Error] = Error) -> str:
    """The name of a file, in which `~` is the home folder, as it is in a shell."""
    if not isinstance(value, str | os.PathLike):
        raise error(f"`{name}` must be the path of a file, not a value of type {type(value).__name__}")
    try:
        return os.fsdecode(os.fsencode(os.path.expanduser(value)))
    except ValueError:
        raise error(f"{value!r} cannot be the name of a file") from None
