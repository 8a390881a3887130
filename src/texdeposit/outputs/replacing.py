"""Which files may be replaced when the user has not named them: those that we wrote."""

from pathlib import Path

from texdeposit.files import Files
from texdeposit.model.diagnostics import InputError, Location
from texdeposit.writers.elements import SIGNATURE
from texdeposit.writers.html import GENERATOR
from texdeposit.writers.signature import is_untouched

_DATABASES = (".bib", ".xtx")


def is_ours(path: Path, files: Files) -> bool:
    """A database is ours only until somebody edits it."""
    if not files.exists(path):
        return False
    if path.suffix in _DATABASES:
        return is_untouched(files.read(path))
    if path.suffix == ".html":
        return GENERATOR in files.read_bytes(path)
    return SIGNATURE.encode() in files.read_bytes(path, at_most=200)


def refuse_foreign(path: Path, files: Files, is_named: bool = False) -> None:
    """``is_named`` is for a name that a document gives, which may replace only an .xml file."""
    if files.exists(path) and not is_ours(path, files) and not (is_named and path.suffix.lower() == ".xml"):
        edited = ", or was edited since" * (path.suffix in _DATABASES)
        cause = f"This file was not written by texdeposit{edited}, so it was not replaced."
        raise InputError(Location(str(path)), cause, "Rename or delete it, or name the output, as with -o.")
