"""One use of a command or an environment, with its arguments as TeX."""

import re
from collections.abc import Iterator, Mapping
from typing import NamedTuple

from texdeposit.latex.source import Cursor, Lines, closing_brace
from texdeposit.model.diagnostics import InputError, Location
from texdeposit.model.records import Sourced
from texdeposit.readers.frontmatter.vocabulary import role_of
from texdeposit.readers.texsource import Piece

_DEFINITION = (
    r"\\(?:[gex]?def|let|(?:re)?newcommand\*?|providecommand\*?)\s*\{?\s*\\[a-zA-Z@]+\s*\}?(?:\[[^\]]*\]|#[1-9])*"
)


class Call(NamedTuple):
    name: str
    role: str
    options: tuple[str, ...]
    arguments: tuple[str, ...]  # an environment's is its text; there are none if they could not be found
    where: Location
    language: str = ""
    replaces: bool = False  # the calls of that name before it
    is_environment: bool = False

    @property
    def text(self) -> Sourced:
        return Sourced(self.arguments[-1] if self.arguments else "", self.where)


def read_arguments(cursor: Cursor, skips_spaces: bool = True) -> tuple[tuple[str, ...], tuple[str, ...]]:
    """The options and the arguments. Without ``skips_spaces``, a space after an argument ends them."""
    options, arguments = list[str](), list[str]()
    cursor.at += cursor.source.startswith("*", cursor.at)
    while skips_spaces or not arguments or cursor.source.startswith(("{", "["), cursor.at):
        if (option := cursor.optional()) is not None:
            options.append(_without_outer_braces(option))
        elif (argument := cursor.group()) is not None:
            arguments.append(argument)
        else:
            break
    return tuple(options), tuple(arguments)


def _without_outer_braces(option: str) -> str:
    """As TeX takes it."""
    is_one_group = option.startswith("{") and closing_brace(option, 0, "}") == len(option) - 1
    return option[1:-1] if is_one_group else option


def typed_calls(pieces: list[Piece], journals_own: Mapping[str, str]) -> Iterator[Call]:
    """As the source shows them, with no regard for its conditions. One within a definition has the role "defined"."""
    for text, where, is_package in pieces:
        lines, at, definition_end = Lines(text, where), 0, 0
        for match in () if is_package else re.finditer(rf"{_DEFINITION}|\\([a-zA-Z]+)", text):
            role = role_of(match[1], journals_own) if match[1] else ""
            if match.start() < at or (match[1] and not role):
                continue
            cursor = Cursor(text, match.end(), lines.at(match.start()))
            try:
                if not match[1]:
                    definition_end = cursor.at if match.start() >= definition_end and cursor.group() else definition_end
                    continue
                options, arguments = read_arguments(cursor, skips_spaces=role == "issueinfo")
            except InputError:
                break
            at = cursor.at
            if match.start() < definition_end:
                role = "defined" if role == "address" else ""
            if role and (arguments or role == "no address"):
                yield Call(match[1], role, options, arguments, lines.at(match.start()))
