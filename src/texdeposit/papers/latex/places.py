"""Where in a paper's own files the values of its generated .rpi stand, so that messages can point there."""

import os
import re
from pathlib import Path

from texdeposit.files import Files, decode
from texdeposit.model.diagnostics import InputError, Location
from texdeposit.papers.paper import Paper

_MAIN_FILE = "$TEXDEPOSIT_SOURCE"  # as the package spells it under latexmk
_LONGEST_CALL = 300  # lines


class Places:
    def __init__(self, paper: Paper, files: Files) -> None:
        self._paper, self._files = paper, files
        self._lines: dict[str, list[str]] = {}

    def of_value(self, given: Location, key: str, value: str) -> Location:
        """TeX gives the line on which a command's arguments end, and a class gives none."""
        if given.file.endswith("rpi"):
            return self._anywhere(value) or given
        where = Location(self._name_of(given.file), given.line)
        if key == "call":
            return where
        return self.find(where, _pattern_for(value)) or self.find(where, r"\\texdeposit") or where

    def find(self, end: Location, pattern: str) -> Location | None:
        """The nearest line at or before ``end`` that matches."""
        lines, wanted = self._lines_of(end.file), re.compile(pattern)
        numbers = range(min(end.line, len(lines)), max(0, end.line - _LONGEST_CALL), -1)
        return next((Location(end.file, at) for at in numbers if wanted.search(lines[at - 1])), None)

    def _anywhere(self, value: str) -> Location | None:
        name = str(self._paper.source)
        if not (lines := self._lines_of(name)):
            return None
        wanted = re.compile(_pattern_for(value)) if len(value) > 3 else None
        return Location(name, next((at for at, line in enumerate(lines, 1) if wanted and wanted.search(line)), 0))

    def _name_of(self, recorded: str) -> str:
        is_main = recorded == _MAIN_FILE or recorded.strip('"') == f"{self._paper.job}.tex"
        return str(self._paper.source) if is_main else os.path.normpath(self._paper.folder / recorded.strip('"'))

    def _lines_of(self, name: str) -> list[str]:
        if name not in self._lines:
            try:
                text = decode(self._files.read_bytes(Path(name)))[0]
                self._lines[name] = [line.partition(" %")[0] * (line.lstrip()[:1] != "%") for line in text.split("\n")]
            except (InputError, ValueError):
                self._lines[name] = []
        return self._lines[name]


def _pattern_for(value: str) -> str:
    """TeX adds spaces after commands when it writes them."""
    return r"\s*".join(map(re.escape, value[:40].split())) or "(?!)"
