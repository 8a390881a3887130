"""BibTeX databases. A file is only indexed; an entry is parsed when it is asked for, so a huge file costs little."""

import os
import re
from bisect import bisect_left
from collections.abc import Iterator, Sequence
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

from texdeposit.model.dates import MONTHS
from texdeposit.model.diagnostics import InputError, Location
from texdeposit.model.layout import Field, Layout
from texdeposit.readers.entry import Entry

MAX_VALUE_CHARACTERS = 1_000_000
MAX_INDIRECTION = 50
MAX_FIELDS = 500
_MOST_LONG_SEARCHES = 20

_NAME = r"""[^\s"#%'(),={}]+"""
_START = re.compile(r"@\s*([A-Za-z][\w-]*)\s*([{(])\s*([^\s,={}]*)")
_FIELD = re.compile(rf"(?:[\s,]|%.*)*+(?:({_NAME})\s*=|([}})]))")
_PART = re.compile(rf"\s*(?:([{{\"])|({_NAME}))")
_JOIN = re.compile(r"\s*#")
_DELIMITER = re.compile(r'[{}"]')
_MONTHS = {name[:3].lower(): name for name in MONTHS}
# These name one work, so a chapter must not take them from its book.
NOT_INHERITED = frozenset(
    "title subtitle doi url eprint pages crossref crossrefentrytype note mrnumber zblnumber".split()
)


def bibinputs(folder: Path) -> list[Path]:
    """The folders in BIBINPUTS, for a run in this one."""
    return [folder / entry for entry in os.environ.get("BIBINPUTS", "").split(os.pathsep) if entry]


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


class Block(NamedTuple):
    kind: str
    key: str
    start: int  # of the key
    line: int


class _Part(NamedTuple):
    text: str
    is_string_name: bool


class BibFile:
    def __init__(self, text: str, name: str, last_wins: bool = False) -> None:
        """Of two entries with one key, BibTeX takes the first and pandoc the last."""
        self.name, self._text, self._unclosed = name, text, 0
        self.entries: dict[str, Block] = {}
        self.strings: dict[str, list[Block]] = {}
        self.preambles: list[Block] = []
        self._found = list(self._blocks())
        doubtful = []
        for block, is_inside, is_remark in self._found:
            is_enclosed = is_inside or is_remark
            if block.kind == "string":
                self.strings.setdefault(block.key.lower(), []).append(block)
            elif block.kind == "preamble":
                self.preambles.append(block)
            elif block.kind != "comment" and is_enclosed:
                doubtful.append(block)
            elif block.kind != "comment" and (last_wins or block.key not in self.entries):
                self.entries[block.key] = block
        for block in doubtful:
            self.entries.setdefault(block.key, block)
        self.any_case = {key.lower(): block for key, block in reversed(self.entries.items())}

    def _blocks(self) -> Iterator[tuple[Block, bool, bool]]:
        """Each block; whether it follows an open brace; whether it is commented out, which BibTeX ignores."""
        text, at, line, depth = self._text, 0, 1, 0
        for match in _START.finditer(text):
            start = match.start()
            line += text.count("\n", at, start)
            depth += text.count("{", at, start) - text.count("}", at, start)
            at = start
            before = text[max(0, start - 80) : start].rpartition("\n")[2].strip() if text[start - 1] != "\n" else ""
            if depth <= 0 or not before:
                yield Block(match[1].lower(), match[3], match.start(3), line), depth > 0, before.startswith("%")
                depth = 0

    @property
    def listed(self) -> Iterator[Block]:
        """The entries in the file's order, less those that are commented out or stand inside another block."""
        covered = 0
        for block, _, is_remark in self._found:
            if block.start < covered or is_remark:
                continue
            if block.kind not in ("string", "preamble", "comment"):
                yield block
            with suppress(InputError):
                if block.kind in ("preamble", "comment"):
                    covered = self._end_of_text(block, block.start, "}")
                else:
                    covered = max((field.value_end for field in self.layout(block).fields), default=0)

    def layout(self, block: Block) -> Layout:
        at = key_end = block.start + (0 if block.kind == "string" else len(block.key))
        fields = []
        while (match := self._field_at(block, at))[1]:
            _, at = self.value(block, match.end())
            value_start = at - len(self._text[match.end() : at].lstrip())
            fields.append(Field(match[1].lower(), match.start(1), value_start, at))
        return Layout(key_end, tuple(fields))

    def _field_at(self, block: Block, at: int) -> re.Match[str]:
        """A field's name and = sign, or the end of the entry."""
        if not (match := _FIELD.match(self._text, at)):
            raise self._fault(block, at, "has no field name and = sign where one should be")
        return match

    def fields(self, block: Block, at: int) -> Iterator[tuple[str, list[_Part]]]:
        for _ in range(MAX_FIELDS + 1):
            if not (match := self._field_at(block, at))[1]:
                return
            parts, at = self.value(block, match.end())
            yield match[1].lower(), parts
        raise self._fault(block, at, f"has more than {MAX_FIELDS} fields")

    def value(self, block: Block, at: int) -> tuple[list[_Part], int]:
        parts = []
        while match := _PART.match(self._text, at):
            if match[1]:
                at = self._end_of_text(block, match.end(), "}" if match[1] == "{" else '"')
                parts.append(_Part(self._text[match.end() : at - 1], False))
            else:
                at = match.end()
                parts.append(_Part(match[2], not match[2].isdecimal()))
            if not (join := _JOIN.match(self._text, at)):
                return parts, at
            at = join.end()
        raise self._fault(block, at, "has a field with no value")

    def _end_of_text(self, block: Block, start: int, closer: str) -> int:
        longest = MAX_VALUE_CHARACTERS
        # An open brace costs a search to the end of the file, so after many a value must end before the next entry.
        if self._unclosed > _MOST_LONG_SEARCHES and (following := _START.search(self._text, start)):
            longest = min(longest, following.start() - start)
        if end := end_of_text(self._text, start, closer, longest):
            return end
        self._unclosed += 1
        raise self._fault(block, start, "has a value whose braces or quotes do not match")

    def _fault(self, block: Block, at: int, what: str) -> InputError:
        where = Location(self.name, block.line + self._text.count("\n", block.start, at))
        return InputError(where, f"The {block.kind} entry {block.key} {what}.", "Correct it in the .bib file.")


class Database:
    """The .bib files of one paper, in order: a later one may use the @strings of an earlier one."""

    def __init__(self, files: Sequence[BibFile]) -> None:
        self._files = files
        self._strings: dict[tuple[int, int], str] = {}
        self.undefined: list[tuple[str, Location]] = []  # @string names met since this list was last emptied

    def preambles(self) -> Iterator[tuple[str, Location]]:
        for number, file in enumerate(self._files):
            for block in file.preambles:
                yield self._joined(file.value(block, block.start)[0], number, block), Location(file.name, block.line)

    def entries(self, key: str, depth: int = 0) -> list[Entry]:
        """Each file's entry for a key, with all that it inherits. Raises InputError if one is malformed."""
        found = [(n, file.entries[key]) for n, file in enumerate(self._files) if key in file.entries] or [
            (n, file.any_case[key.lower()]) for n, file in enumerate(self._files) if key.lower() in file.any_case
        ]
        return [self._entry(number, block, depth) for number, block in found[: 1 if depth else None]]

    def entry_at(self, file: BibFile, block: Block) -> Entry:
        return self._entry(self._files.index(file), block, 0)

    def _entry(self, number: int, block: Block, depth: int) -> Entry:
        file = self._files[number]
        fields: dict[str, str] = {}
        for name, parts in file.fields(block, block.start + len(block.key)):
            if name not in fields:  # of a repeated field, BibTeX keeps the first
                fields[name] = " ".join(self._joined(parts, number, block).split())
        entry = Entry(block.kind, block.key, fields, Location(file.name, block.line))
        return self._with_inheritance(entry, depth) if depth < 3 else entry

    def _with_inheritance(self, entry: Entry, depth: int) -> Entry:
        fields = entry.fields
        for key in filter(None, map(str.strip, fields.get("xdata", "").split(",")[:10])):
            for shared in self.entries(key, depth + 1):
                fields = shared.fields | fields
        for parent in self.entries(fields["crossref"], depth + 1) if fields.get("crossref") else ():
            inherited = {name: value for name, value in parent.fields.items() if name not in NOT_INHERITED}
            if "title" in parent.fields and parent.kind != "article":
                inherited.setdefault(
                    "journaltitle" if parent.kind == "periodical" else "booktitle", parent.fields["title"]
                )
            return entry._replace(fields=inherited | fields, parent_doi=parent.fields.get("doi", ""))
        return entry._replace(fields=fields)

    def _joined(self, parts: list[_Part], number: int, block: Block, depth: int = 0) -> str:
        texts, size = [], 0
        for part in parts:
            texts.append(self._string(part.text.lower(), number, block, depth) if part.is_string_name else part.text)
            size += len(texts[-1])
            if size > MAX_VALUE_CHARACTERS or depth > MAX_INDIRECTION:
                cause = f"The value of {block.key} is too long, or rests on too long a chain of @strings."
                raise InputError(Location(self._files[number].name, block.line), cause, "Write it more simply.")
        return "".join(texts)

    def _string(self, name: str, number: int, user: Block, depth: int) -> str:
        """The last definition before its user."""
        for earlier in range(number, -1, -1):
            file = self._files[earlier]
            blocks = file.strings.get(name, [])
            if count := len(blocks) if earlier < number else bisect_left(blocks, user.start, key=lambda one: one.start):
                block = blocks[count - 1]
                if (earlier, block.start) not in self._strings:
                    _, parts = next(file.fields(block, block.start), ("", []))
                    self._strings[earlier, block.start] = self._joined(parts, earlier, block, depth + 1)
                return self._strings[earlier, block.start]
        if name not in _MONTHS:
            self.undefined.append((name, Location(self._files[number].name, user.line)))
        return _MONTHS.get(name, "")


def entries_in(text: str, name: str) -> list[Entry]:
    file = BibFile(text, name)
    return [entry for key in file.entries for entry in Database([file]).entries(key)]
