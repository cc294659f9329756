"""Text and pictures that a notebook shows as they are meant to be seen."""

import html
import pathlib

from . import _arguments
from ._errors import Error


class Explanation(str):
    """A sample's path through the rules, clause by clause. It is a string, and is shown with its layout."""

    __slots__ = ()

    def __repr__(self) -> str:
        return self.rstrip("\n")

    def _repr_html_(self) -> str:
        return f"<pre>{html.escape(self)}</pre>"


class Picture(str):
    """A picture as the text of an SVG file. A notebook draws it."""

    __slots__ = ()

    def save(self, path: _arguments.Path) -> None:
        """Writes the picture to a file.

        Raises:
            Error: The name does not end in `.svg`, or the file cannot be written.
        """
        file = pathlib.Path(_arguments.path("path", path))
        if file.suffix.lower() != ".svg":
            raise Error(f"cannot write `{file}`: a picture is saved only as SVG; give a name that ends in `.svg`")
        try:
            file.write_bytes(self.encode())
        except (OSError, ValueError) as error:
            raise Error(f"cannot write `{file}`: {error}") from error

    def __repr__(self) -> str:
        return f"<Picture: {len(self):,} characters of SVG; save(path) writes it to a file>"

    def _repr_svg_(self) -> str:
        return str(self)
