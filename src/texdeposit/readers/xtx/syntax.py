"""The statements of one .xtx or .bib file."""

import re
from collections.abc import Iterator
from functools import cached_property
from typing import NamedTuple

from texdeposit.latex.source import Lines
from texdeposit.model.diagnostics import InputError, Location, Report
from texdeposit.readers.bib.fields import MAX_FIELDS, MAX_VALUE_CHARACTERS, end_of_text

_GAP = r"(?:\s|%.*)*+"
_WORD = r"""[^\s"#%'(),={}\[\]]+"""
_FLAT = r"[^{}]*+(?:\{[^{}]*+\}[^{}]*+)*+"
_STATEMENT = re.compile(r"%.*|@[ \t]*([A-Za-z][\w-]*)")
_OPENING = re.compile(rf"{_GAP}([{{(]){_GAP}")
_KEYS = {
    closer: re.compile(rf"({key}*(?:\s*=\s*{key}+)*){_GAP}")
    for closer, key in (("}", r"""[^\s,={}"]"""), (")", r"""[^\s,={}"()]"""))
}
_NEXT = re.compile(rf"(?:[\s,]|%.*)*+(?:({_WORD}){_GAP}={_GAP}|([\[\]}})]))")
# Most values have braces at most one deep, and are taken by this alone.
_QUOTED = r"""(?:[^{}"\\]++|\\["\\]?|\{[^{}]*+\})*+"""  # unlike BibTeX's, it may hold \"
_PART = re.compile(rf"""{_GAP}(?:\{{({_FLAT})\}}|"({_QUOTED})"|({_WORD})|([{{"]))""")
_JOIN = re.compile(rf"{_GAP}#")
_INCLUDED = re.compile(r'[ \t]*(?:"([^"\n]+)"|\{([^{}\n]+)\}|([^\s%]+))')
_MOST_FAULTS = 50
_TEXTS = ("comment", "preamble", "titlephrase", "titlesmall")


class Value(NamedTuple):
    parts: tuple[tuple[str, bool], ...]  # each with whether it is an object's key
    name_start: int
    start: int
    end: int

    @property
    def literal(self) -> str:
        return " ".join("".join(text for text, _ in self.parts).split())


Fields = dict[str, Value]


class Layer(NamedTuple):
    """Fields that hold where the conditions do."""

    conditions: Fields
    fields: Fields
    file: "XtxFile"


class Statement(NamedTuple):
    kind: str
    keys: tuple[str, ...]  # or the one text of @include, @preamble and the like
    layers: tuple[Layer, ...]  # of which the first has no conditions
    where: Location


class XtxFile:
    def __init__(self, text: str, name: str, strings: dict[str, str]) -> None:
        """``strings`` holds the values of BibTeX's @string, and gains this file's."""
        self.name, self._text, self._strings = name, text, strings

    def place(self, at: int) -> Location:
        return self._lines.at(at)

    @cached_property
    def _lines(self) -> Lines:
        return Lines(self._text, Location(self.name, 1))

    def statements(self, report: Report) -> Iterator[Statement]:
        """A faulty one is reported, and reading goes on at the next line that starts with @."""
        text, at, line, counted = self._text, 0, 1, 0
        faults = 0
        while match := _STATEMENT.search(text, at):
            at = match.end()
            if not match[1]:
                continue
            line, counted = line + text.count("\n", counted, at), at
            self._here = Location(self.name, line)
            try:
                statement, at = self._statement(match[1].lower(), at)
            except InputError as fault:
                report.refuse(fault)
                if (faults := faults + 1) == _MOST_FAULTS:  # each may cost a search to the end of the file
                    raise InputError(
                        self._here, "There are too many faults to read on.", "Correct the first."
                    ) from None
                resumed = re.compile(r"\n[ \t]*(?=@)").search(text, at)
                at = resumed.end() if resumed else len(text)
                continue
            if statement:
                yield statement

    def _statement(self, kind: str, at: int) -> tuple[Statement | None, int]:
        text = self._text
        if kind == "include":
            if not (name := _INCLUDED.match(text, at)):
                raise self._fault(at, "@include names no file")
            return Statement(kind, (name[name.lastindex or 0],), (), self._here), name.end()
        if kind == "default":
            if not (field := _NEXT.match(text, at)) or not field[1]:
                raise self._fault(at, "@default needs a field's name, = and a value")
            value = self._value(field.start(1), field.end())
            return Statement(kind, (), (Layer({}, {field[1].lower(): value}, self),), self._here), value.end
        opening = _OPENING.match(text, at)
        if kind == "comment" and not re.compile(r'\s*[{"]').match(text, at):
            return None, at
        if kind in _TEXTS:
            value = self._value(at, opening.end() if opening and kind == "preamble" else at)
            return Statement(kind, (value.literal,), (), self._here), value.end
        if not opening:
            return None, at  # as in an e-mail address between entries
        if kind == "string" and (field := _NEXT.match(text, opening.end())) and field[1]:
            value = self._value(field.start(1), field.end())
            if not (after := _NEXT.match(text, value.end)) or after[2] in ("}", ")"):  # BibTeX's form
                self._strings[field[1].lower()] = "".join(part for part, _ in value.parts)
                return None, value.end
        keys = _KEYS["}" if opening[1] == "{" else ")"].match(text, opening.end())
        assert keys  # for it may be empty
        layers, at = self._layers(keys.end())
        return Statement(kind, tuple(key.strip() for key in keys[1].split("=")), layers, self._here), at

    def _layers(self, at: int) -> tuple[tuple[Layer, ...], int]:
        layers = [Layer({}, {}, self)]
        filling = layers[0].fields
        while match := _NEXT.match(self._text, at):
            at = match.end()
            if len(filling) > MAX_FIELDS or len(layers) > MAX_FIELDS:
                raise self._fault(at, f"An object has more than {MAX_FIELDS} fields or conditions")
            if match[1]:
                value = self._value(match.start(1), at)
                filling.setdefault(match[1].lower(), value)  # of a repeated field, BibTeX keeps the first
                at = value.end
            elif match[2] == "[":
                if layers[-1].fields or len(layers) == 1:
                    layers.append(Layer({}, {}, self))
                filling = layers[-1].conditions
            elif match[2] == "]":
                filling = layers[-1].fields
            else:
                return tuple(layers), at
        raise self._fault(
            len(self._text) - len(self._text[at:].lstrip(" \t\n,")), "A field's name and = sign are missing"
        )

    def _value(self, name_start: int, at: int) -> Value:
        text, start, parts, size = self._text, at, [], 0
        while match := _PART.match(text, at):
            at, found = match.end(), match[match.lastindex or 0]
            is_key = match.lastindex == 3 and not found.isdecimal()
            if match[4]:
                at = end_of_text(text, at, "}" if found == "{" else '"')
                while at and text[at - 2 : at] == '\\"':
                    at = end_of_text(text, at, '"')
                if not at:
                    raise self._fault(start, "A value's braces or quotes do not match")
                found = text[match.end() : at - 1]
            elif is_key and found.lower() in self._strings:
                found, is_key = self._strings[found.lower()], False
            parts.append((found, is_key))
            if (size := size + len(found)) > MAX_VALUE_CHARACTERS:
                raise self._fault(start, "A value is too long")
            if text[at : at + 1] == "," or not (join := _JOIN.match(text, at)):
                return Value(tuple(parts), name_start, start, at)
            at = join.end()
        raise self._fault(at, "A value is missing")

    def _fault(self, at: int, what: str) -> InputError:
        return InputError(self.place(at), f"{what} here.", "Correct it; until then, this statement is left out.")
