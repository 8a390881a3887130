"""The calls and meanings that the package recorded in an .rpi file."""

import re
from collections.abc import Callable, Iterator, Mapping

from texdeposit.latex.source import Cursor, blank_comments
from texdeposit.model.diagnostics import InputError, Location
from texdeposit.model.records import Sourced
from texdeposit.readers.frontmatter.calls import Call, read_arguments
from texdeposit.readers.frontmatter.choosing import OwnDefinition
from texdeposit.readers.frontmatter.shorthands import without_shorthands
from texdeposit.readers.frontmatter.vocabulary import role_of
from texdeposit.readers.rpi.abstracts import environments_in
from texdeposit.readers.rpi.lines import Rpi
from texdeposit.readers.texsource import Piece

# The place of some words at or shortly before a place in the paper, if they are there.
Find = Callable[[Location, str], Location | None]

_NOT_THE_PAPERS = (".cls", ".sty", ".clo", ".cfg", ".bbl", ".aux", ".toc")
_NO_ARGUMENT = ("-NoValue-", "\\BooleanFalse", "\\BooleanTrue", "\\c_false_bool", "\\c_true_bool")


def read_meanings(rpi: Rpi) -> dict[str, str]:
    return dict(line.value.split("=", 1) for line in rpi.every("meaning") if "=" in line.value)


def read_calls(rpi: Rpi, journals_own: Mapping[str, str], find: Find, own_definition: OwnDefinition) -> Iterator[Call]:
    """Less those that a class made. Where one call led to another, it is the paper's that counts."""
    last: Call | None = None
    last_end = None
    for line, details in rpi.groups("call", "call"):
        if line.where.file.endswith(_NOT_THE_PAPERS):
            continue
        call = _call(line, details, journals_own)
        typed = None if call.is_environment else find(line.where, rf"\\{re.escape(call.name)}(?![a-zA-Z])")
        is_led_to = last is not None and line.where == last_end and not call.is_environment and typed != line.where
        if last and is_led_to and own_definition(f"\\{last.name}") is not None and call.role:
            last = None  # the paper's own command only hands its arguments on
        if last and is_led_to and _repeats(call, last):
            continue
        if last:
            yield last
        last, last_end = call._replace(where=typed if typed and not is_led_to else call.where), line.where
    if last:
        yield last


def _repeats(inner: Call, outer: Call) -> bool:
    inner_text, outer_text = (" ".join(call.arguments).strip() for call in (inner, outer))
    is_class_code = bool(re.search(r"\\[a-zA-Z]*[@_][a-zA-Z]", inner_text))
    shares_text = bool(inner_text and outer_text) and (inner_text in outer_text or outer_text in inner_text)
    return bool(outer.role) and (is_class_code or shares_text)


def _call(line: Sourced, details: list[tuple[str, Sourced]], journals_own: Mapping[str, str]) -> Call:
    name, rest = (*line.value.split(maxsplit=1), "", "")[:2]
    facts = {key: value.value for key, value in details}
    copied = blank_comments("\n".join(value.value for key, value in details if key == "line"))
    where, is_environment = line.where, name == "begin"
    options: tuple[str, ...] = ()
    try:
        if is_environment:
            name, found = rest, environments_in([Piece(copied, where)], rest)[:1]
            arguments, where = tuple(text.value for text in found), (found or [line])[0].where
        elif start := re.search(rf"\\{re.escape(name)}(?![a-zA-Z])", copied):
            options, arguments = read_arguments(Cursor(copied, start.end(), where), skips_spaces=False)
        else:
            options, arguments = _by_signature(*read_arguments(Cursor(rest, 0, where)), facts.get("signature", ""))
    except InputError:
        arguments = ()
    language = facts.get("language", "")
    if "shorthands" in facts:
        arguments = tuple(without_shorthands(text, language) for text in arguments)
    role = role_of(name, journals_own)
    return Call(name, role, options, arguments, where, language, "replaces" in facts, is_environment)


def _by_signature(
    options: tuple[str, ...], arguments: tuple[str, ...], signature: str
) -> tuple[tuple[str, ...], tuple[str, ...]]:
    """A document command has all its arguments in braces, and its signature says which are optional."""
    kinds = re.findall(r"[tdDrR]\W+|[a-zA-Z]", re.sub(r"\{(?:[^{}]|\{[^{}]*\})*\}", "", signature))
    if len(kinds) != len(arguments):
        return options, arguments
    given = [(kind[0], text) for kind, text in zip(kinds, arguments, strict=True) if text.strip() not in _NO_ARGUMENT]
    return tuple(text for kind, text in given if kind in "oOdD"), tuple(
        text for kind, text in given if kind in "mrRvgG"
    )
