"""A .bib file. It is only indexed; an entry is parsed when it is asked for, so a huge file costs little."""

import os
import re
from collections.abc import Iterator
from contextlib import suppress
from itertools import islice
from pathlib import Path
from typing import NamedTuple

from texdeposit.model.diagnostics import InputError, Location
from texdeposit.model.layout import Layout
from texdeposit.readers.bib.fields import (
    MAX_FIELDS,
    MAX_VALUE_CHARACTERS,
    BibSyntaxError,
    ParsedField,
    Part,
    end_of_text,
    read_fields,
    read_value,
)

_MOST_LONG_SEARCHES = 20
_START = re.compile(r"@\s*([A-Za-z][\w-]*)\s*([{(])\s*([^\s,={}]*)")


def bibinputs(folder: Path) -> list[Path]:
    """The folders in BIBINPUTS, for a run in this one."""
    return [folder / entry for entry in os.environ.get("BIBINPUTS", "").split(os.pathsep) if entry]


class Block(NamedTuple):
    kind: str
    key: str
    start: int  # of the key
    line: int

    @property
    def key_end(self) -> int:
        """An @string's key is the name of its one field."""
        return self.start + (0 if self.kind == "string" else len(self.key))


class BibFile:
    def __init__(self, text: str, name: str, last_wins: bool = False) -> None:
        """Of two entries with one key, BibTeX takes the first and pandoc the last."""
        self.name, self.text, self._unclosed = name, text, 0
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
        text, at, line, depth = self.text, 0, 1, 0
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
            if block.kind in ("preamble", "comment"):
                covered = end_of_text(self.text, block.start, "}", self._reach(block))
                self._unclosed += not covered
            else:
                with suppress(InputError):
                    covered = max((field.value_end for field in self.layout(block).fields), default=0)

    def layout(self, block: Block) -> Layout:
        return Layout(block.key_end, tuple(field for field, _ in self.fields(block)))

    def fields(self, block: Block) -> list[ParsedField]:
        """In the file's order, with any that are repeated. Raises InputError if the entry is malformed."""
        try:
            fields = list(islice(read_fields(self.text, block.key_end, self._reach(block)), MAX_FIELDS + 1))
        except BibSyntaxError as fault:
            raise self._fault(block, fault) from None
        if len(fields) > MAX_FIELDS:
            raise self._fault(block, BibSyntaxError(fields[-1][0].start, f"has more than {MAX_FIELDS} fields"))
        return fields

    def preamble(self, block: Block) -> list[Part]:
        try:
            return read_value(self.text, block.start, self._reach(block))[0]
        except BibSyntaxError as fault:
            raise self._fault(block, fault) from None

    def _reach(self, block: Block) -> int:
        """An open brace costs a search to the end of the file, so after many a value must end before the next entry."""
        following = _START.search(self.text, block.start) if self._unclosed > _MOST_LONG_SEARCHES else None
        return min(MAX_VALUE_CHARACTERS, following.start() - block.start) if following else MAX_VALUE_CHARACTERS

    def _fault(self, block: Block, fault: BibSyntaxError) -> InputError:
        self._unclosed += fault.is_unclosed
        where = Location(self.name, block.line + self.text.count("\n", block.start, fault.at))
        return InputError(where, f"The {block.kind} entry {block.key} {fault}.", "Correct it in the .bib file.")
