"""What several of the public functions return."""

from texdeposit.model.diagnostics import Diagnostic


class Output:
    """The outcome of a job that makes one file."""

    def __init__(self, data: bytes | None, diagnostics: tuple[Diagnostic, ...]) -> None:
        self.data = data
        """The file's contents, or None if a fault prevented it."""
        self.diagnostics = diagnostics
        """Every error, warning and note."""
