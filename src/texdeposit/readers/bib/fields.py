"""The fields of one entry. bibtexparser parses them; we add their positions, and the parts that ``#`` joins."""

import logging
import re
from collections.abc import Callable, Iterator
from functools import cache
from typing import Any, NamedTuple

from texdeposit.model.layout import Field

MAX_VALUE_CHARACTERS = 1_000_000
MAX_FIELDS = 500

_NAME = r"""[^\s"#%'(),={}]+"""
_PART = re.compile(rf"\s*(?:([{{\"])|({_NAME}))")
_JOIN = re.compile(r"\s*#")
_DELIMITER = re.compile(r'[{}"]')
_BETWEEN_VALUES = re.compile(r'[{}")]|%.*|,')
# To BibTeX, a backslash escapes nothing, and a quote or an @ inside a value is only text.
_READ_OTHERWISE = str.maketrans('\\"@', "___")
_NO_FIELD = "has no field name and = sign where one should be"


class Part(NamedTuple):
    text: str
    is_string_name: bool


ParsedField = tuple[Field, list[Part]]


class BibSyntaxError(Exception):
    """The message completes "The entry …"."""

    def __init__(self, at: int, what: str, is_unclosed: bool = False) -> None:
        super().__init__(what)
        self.at, self.is_unclosed = at, is_unclosed


def read_fields(text: str, start: int, longest: int) -> Iterator[ParsedField]:
    """Those from ``start`` to the end of the entry. No value may be longer than ``longest``."""
    twin = _twin(text, start, longest)
    waiting = _split(twin, 0, len(twin), start)[::-1]
    while waiting:
        name_at, name, value_at, end = waiting.pop()
        parts, value_end = read_value(text, start + value_at, longest)
        yield Field(name.lower(), start + name_at, start + value_at, value_end), parts
        if value_end < start + end:  # a comma is missing, which costs us no field
            waiting += _split(twin, value_end - start, end, start)[::-1]


def read_value(text: str, at: int, longest: int) -> tuple[list[Part], int]:
    """Its parts, and where it ends."""
    parts = []
    while match := _PART.match(text, at):
        if match[1]:
            at = _closed(text, match.end(), match[1], longest)
            parts.append(Part(text[match.end() : at - 1], False))
        else:
            at = match.end()
            parts.append(Part(match[2], not match[2].isdecimal()))
        if not (join := _JOIN.match(text, at)):
            return parts, at
        at = join.end()
    raise BibSyntaxError(at, "has a field with no value")


def end_of_text(text: str, start: int, closer: str, longest: int = MAX_VALUE_CHARACTERS) -> int:
    """Just after the brace or quote that closes a value, or 0 if none does."""
    depth = 0
    for match in _DELIMITER.finditer(text, start, start + longest):
        if depth == 0 and match[0] == closer:
            return match.end()
        depth += (match[0] == "{") - (match[0] == "}")
        if depth < 0:
            break
    return 0


def _closed(text: str, start: int, opener: str, longest: int) -> int:
    if not (end := end_of_text(text, start, "}" if opener == "{" else '"', longest)):
        raise BibSyntaxError(start, "has a value whose braces or quotes do not match", is_unclosed=True)
    return end


def _twin(text: str, start: int, longest: int) -> str:
    """The entry's fields, letter for letter, but without what bibtexparser would read otherwise than BibTeX."""
    pieces, at, wants_comma = [], start, False
    while match := _BETWEEN_VALUES.search(text, at):
        sign, before = match[0], text[at : match.start()]
        if "@" in before and re.search(r"(?m)^\s*+@", before[-200:]):
            break  # the next entry, before this one was closed
        wants_comma |= bool(before.strip())
        pieces.append(before.translate(_READ_OTHERWISE))
        at = match.end()
        if sign in ("}", ")"):
            return "".join(pieces)
        if sign in ("{", '"'):
            at = _closed(text, at, sign, longest)
            pieces.append(sign + text[match.end() : at - 1].translate(_READ_OTHERWISE) + text[at - 1])
        elif sign == "," and wants_comma:
            pieces.append(",")
            wants_comma = False
        else:
            pieces.append(" " * len(sign))  # a remark, or a comma that parts nothing
    raise BibSyntaxError(min(len(text), at + len(re.findall(r"^\s*", text[at : at + 200])[0])), _NO_FIELD)


def _split(twin: str, begin: int, end: int, offset: int) -> list[tuple[int, str, int, int]]:
    """Each field's position and name, and where its value begins and ends."""
    block = _parser()(f"@entry{{key,{twin[begin:end]}}}", parse_stack=[]).blocks[0]
    entry = getattr(block, "ignore_error_block", block)  # where it keeps one that repeats a field
    if entry is None:
        last_comma = block.raw.rstrip(",").rfind(",")
        raise BibSyntaxError(offset + begin + max(0, last_comma - len("@entry{key,")), _NO_FIELD)
    found, at = [], begin
    for field in entry.fields:
        name_at = twin.index(field.key, at)
        if not re.fullmatch(_NAME, field.key):
            raise BibSyntaxError(offset + name_at, _NO_FIELD)
        value_at = twin.index(field.value, twin.index("=", name_at) + 1)
        at = value_at + len(field.value)
        found.append((name_at, field.key, value_at, at))
    return found


@cache
def _parser() -> Callable[..., Any]:
    import bibtexparser  # slow to import, and a paper with no database needs none

    logging.getLogger(bibtexparser.__name__).addHandler(logging.NullHandler())  # we give our own messages
    return bibtexparser.parse_string
