"""The entries of several .bib files, with their @strings filled in and their inherited fields."""

from bisect import bisect_left
from collections.abc import Iterator, Sequence

from texdeposit.model.dates import MONTHS
from texdeposit.model.diagnostics import InputError, Location
from texdeposit.readers.bib.fields import MAX_VALUE_CHARACTERS, Part
from texdeposit.readers.bib.index import BibFile, Block
from texdeposit.readers.entry import Entry

MAX_INDIRECTION = 50
# These name one work, so a chapter must not take them from its book.
NOT_INHERITED = frozenset(
    "title subtitle doi url eprint pages crossref crossrefentrytype note mrnumber zblnumber".split()
)
_MONTHS = {name[:3].lower(): name for name in MONTHS}


class Database:
    """The .bib files of one paper, in order: a later one may use the @strings of an earlier one."""

    def __init__(self, files: Sequence[BibFile]) -> None:
        self.files = files
        self._strings: dict[tuple[int, int], str] = {}
        self.undefined: list[tuple[str, Location]] = []  # @string names met since this list was last emptied

    def preambles(self) -> Iterator[tuple[str, Location]]:
        for number, file in enumerate(self.files):
            for block in file.preambles:
                yield self._joined(file.preamble(block), number, block), Location(file.name, block.line)

    def entries(self, key: str, depth: int = 0) -> list[Entry]:
        """Each file's entry for a key, with all that it inherits. Raises InputError if one is malformed."""
        found = [(n, file.entries[key]) for n, file in enumerate(self.files) if key in file.entries] or [
            (n, file.any_case[key.lower()]) for n, file in enumerate(self.files) if key.lower() in file.any_case
        ]
        return [self._entry(number, block, depth) for number, block in found[: 1 if depth else None]]

    def entry_at(self, file: BibFile, block: Block) -> Entry:
        return self._entry(self.files.index(file), block, 0)

    def _entry(self, number: int, block: Block, depth: int) -> Entry:
        file = self.files[number]
        fields: dict[str, str] = {}
        for (name, *_), parts in file.fields(block):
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

    def _joined(self, parts: list[Part], number: int, block: Block, depth: int = 0) -> str:
        texts, size = [], 0
        for part in parts:
            texts.append(self._string(part.text.lower(), number, block, depth) if part.is_string_name else part.text)
            size += len(texts[-1])
            if size > MAX_VALUE_CHARACTERS or depth > MAX_INDIRECTION:
                cause = f"The value of {block.key} is too long, or rests on too long a chain of @strings."
                raise InputError(Location(self.files[number].name, block.line), cause, "Write it more simply.")
        return "".join(texts)

    def _string(self, name: str, number: int, user: Block, depth: int) -> str:
        """The last definition before its user."""
        for earlier in range(number, -1, -1):
            file = self.files[earlier]
            blocks = file.strings.get(name, [])
            if count := len(blocks) if earlier < number else bisect_left(blocks, user.start, key=lambda one: one.start):
                block = blocks[count - 1]
                if (earlier, block.start) not in self._strings:
                    parts = [part for _, parts in file.fields(block)[:1] for part in parts]
                    self._strings[earlier, block.start] = self._joined(parts, earlier, block, depth + 1)
                return self._strings[earlier, block.start]
        if name not in _MONTHS:
            self.undefined.append((name, Location(self.files[number].name, user.line)))
        return _MONTHS.get(name, "")


def entries_in(text: str, name: str) -> list[Entry]:
    file = BibFile(text, name)
    return [entry for key in file.entries for entry in Database([file]).entries(key)]
