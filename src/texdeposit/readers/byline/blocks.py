"""A block of names and the lines under them: which line is which."""

import re
from collections.abc import Iterator
from typing import Literal

from texdeposit.latex.output import AND, LINE_BREAK
from texdeposit.readers.byline import parts
from texdeposit.readers.byline.lists import split_printed_list
from texdeposit.readers.byline.parts import STAND_INS, Part, part_at, words_of
from texdeposit.readers.byline.words import is_address, is_body, is_like_a_name, is_surely_a_name, without_honorific

# A doubtful line is taken for an address, but looks like a name.
Kind = Literal["names", "address", "doubtful", "end"]


def lines_of(block: str, found: list[Part]) -> Iterator[tuple[Kind, str]]:
    r"""Each line with what it holds. "end" follows each of the entries that ``\and`` parts."""
    has_names = False
    for entry in block.split(AND):
        lines = entry.split(LINE_BREAK)
        kind: Kind | None = None
        before = ""
        for at, line in enumerate(lines):
            if words_of(line):
                following = next(filter(None, map(words_of, lines[at + 1 : at + 3])), "")
                kind = _kind(line, kind, before, following, has_names, found)
                has_names |= kind == "names"
            if line.strip():
                yield kind or "names", line
            before = line
        yield "end", ""


def _kind(line: str, above: Kind | None, before: str, following: str, has_names: bool, found: list[Part]) -> Kind:
    words = words_of(line)
    names = [without_honorific(words_of(name)) for name in split_printed_list(line)]
    are_names = all(is_like_a_name(name) or is_body(name) for name in names) and not is_address(words)
    are_sure = are_names and any(map(is_surely_a_name, names))
    opens_with_mark = _is_mark(line.lstrip(" ")[0], found) and not re.match(r"[0-9]", words)
    if above is None:
        is_own_entry = has_names and is_address(words) and (opens_with_mark or not is_body(words) or "," in words)
        return "address" if is_own_entry and not is_like_a_name(names[0]) else "names"
    if opens_with_mark and not are_sure:
        return "address"
    if above == "names":
        goes_on = re.search(r"(?:,|\band|&)$", words_of(before)) or re.match(r"(?:and|&|for|on behalf) ", words)
        has_marks = any(_is_mark(sign, found) for sign in line) and not opens_with_mark
        if are_sure or (are_names and (goes_on or has_marks or " and " in words)) or words in ("and", "&"):
            return "names"
        return "doubtful" if are_names and len(names) == 1 and not is_body(words) else "address"
    follows_gap = not words_of(before) or words_of(before) in ("and", "&")
    return "names" if are_sure and (follows_gap or is_address(following.partition(",")[0])) else "address"


def _is_mark(sign: str, found: list[Part]) -> bool:
    if not re.fullmatch(f"[{STAND_INS}]", sign):
        return False
    kind, text = part_at(sign, found)
    return kind in (parts.MARK, parts.NOTE_MARK) or (kind == parts.ADDRESS and parts.is_only_labels(text))
