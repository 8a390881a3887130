"""Messages for the user: where, what, and what to do about it."""

from collections.abc import Iterable
from typing import Literal, NamedTuple

Severity = Literal["error", "warning", "note"]


class Location(NamedTuple):
    """A place in an input file. Lines count from 1; 0 means the file as a whole."""

    file: str
    line: int = 0
    key: str = ""  # in a document's metadata: "authors[2].orcid"

    def __str__(self) -> str:
        place = f"{self.file}:{self.line}" if self.line else self.file
        return f"{place} ({self.key})" if self.key else place

    def below(self, lines: int) -> "Location":
        return Location(self.file, self.line + lines) if self.line and not self.key else self


NOWHERE = Location("")


class Diagnostic(NamedTuple):
    """One fault, with every place where it was met."""

    severity: Severity
    cause: str
    remedy: str
    places: tuple[Location, ...]

    def __str__(self) -> str:
        first, *others = (str(place) for place in self.places)
        message = f"{first or 'texdeposit'}: {self.severity}: {self.cause} {self.remedy}".rstrip()
        if not others:
            return message
        # Each error must be mended where it stands, so its places are all named.
        named = others if self.severity == "error" else others[:3]
        return f"{message} ({len(self.places)} places; also {', '.join(named)}{', …' * (named != others)})"


class InputError(Exception):
    """A fault that ends the reading of one input."""

    def __init__(self, where: Location, cause: str, remedy: str) -> None:
        super().__init__(f"{where}: {cause} {remedy}")
        self.where, self.cause, self.remedy = where, cause, remedy

    @property
    def diagnostic(self) -> Diagnostic:
        return Diagnostic("error", self.cause, self.remedy, (self.where,))


class Report:
    """Collects the faults of one run, each once."""

    def __init__(self) -> None:
        self._places: dict[tuple[Severity, str, str], dict[Location, None]] = {}
        self._faulty: set[Location] = set()
        self._has_warnings = False
        self._taken = 0

    def add(self, severity: Severity, where: Location, cause: str, remedy: str) -> None:
        if severity == "error":
            self._faulty.add(where)
        self._has_warnings |= severity == "warning"
        self._places.setdefault((severity, cause, remedy), {})[where] = None

    def error(self, where: Location, cause: str, remedy: str) -> None:
        self.add("error", where, cause, remedy)

    def warn(self, where: Location, cause: str, remedy: str) -> None:
        self.add("warning", where, cause, remedy)

    def note(self, where: Location, cause: str, remedy: str = "") -> None:
        self.add("note", where, cause, remedy)

    def refuse(self, fault: InputError) -> None:
        self.error(fault.where, fault.cause, fault.remedy)

    def tolerate(self, fault: InputError, outcome: str = "") -> None:
        """As a warning, where the run can do without that input."""
        self.warn(fault.where, fault.cause, f"{fault.remedy} {outcome}".strip())

    @property
    def has_errors(self) -> bool:
        return bool(self._faulty)

    def has_error_at(self, where: Location) -> bool:
        """So that a value which could not be read is not then reported as missing."""
        return bool(where.line or where.key) and where in self._faulty

    def failed(self, strict: bool = False) -> bool:
        return self.has_errors or (strict and self._has_warnings)

    def take(self) -> tuple[Diagnostic, ...]:
        """Those that have not been taken before."""
        fresh, self._taken = self.diagnostics[self._taken :], len(self._places)
        return fresh

    @property
    def diagnostics(self) -> tuple[Diagnostic, ...]:
        return tuple(Diagnostic(*fault, tuple(places)) for fault, places in self._places.items())


def has_errors(diagnostics: Iterable[Diagnostic]) -> bool:
    return any(diagnostic.severity == "error" for diagnostic in diagnostics)


def quoted(value: str, limit: int = 70) -> str:
    """A user's value, made safe and short enough for one line of a message."""
    shown = "".join(c if c.isprintable() else " " for c in value[:limit])
    return f'"{shown}{"…" * (len(value) > limit)}"'


def counted(count: float, noun: str) -> str:
    return f"{count:g} {noun}{'s' * (count != 1)}"


def nearest(word: str, known: Iterable[str], cutoff: float = 0.6) -> str:
    """The known word that a misspelt one most resembles, or "" if none comes close."""
    from difflib import get_close_matches

    return "".join(get_close_matches(word[:100], list(known), n=1, cutoff=cutoff))
