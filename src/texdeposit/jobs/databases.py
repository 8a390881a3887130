"""Finding .bib files as BibTeX would, and reading each once however many papers cite it."""

import os
from collections.abc import Iterable, Mapping
from functools import lru_cache
from pathlib import Path
from typing import TYPE_CHECKING

from texdeposit.files import Files
from texdeposit.jobs.paper import Paper
from texdeposit.model.diagnostics import InputError, Location, Report
from texdeposit.readers.auxfile import Aux
from texdeposit.readers.bib import BibFile, Database, bibinputs

if TYPE_CHECKING:
    from texdeposit.jobs.crosstex.converting import XtxDatabase

BUILD_COPY = "an .xtx, for the build alone"
_FILES_KEPT = 32


class Databases:
    def __init__(self, files: Files, report: Report) -> None:
        self._files, self._report = files, report
        self._indexed = lru_cache(_FILES_KEPT)(self._index)
        self._kpsewhich = lru_cache(None)(_kpsewhich)
        self._libraries: dict[tuple[Path, ...], XtxDatabase] = {}

    def open(self, names: Mapping[str, Location], paper: Paper, aux: Aux) -> "Database | XtxDatabase":
        folders, found = self.folders(aux, paper), list[Path]()
        for name, where in names.items():
            if not (paths := self.find(name, paper, folders)):
                cause = f"The database {name} was not found, so its references have only what the .bbl holds."
                self._report.warn(where, cause, "Put the .bib beside the paper, or name its folder in BIBINPUTS.")
            found += paths
        if any(path.suffix == ".xtx" for path in found):
            return self._as_xtx(found, folders)
        indexed = []
        for path in found:
            try:
                indexed.append(self._indexed(os.path.abspath(path), False))
            except InputError as fault:
                self._report.tolerate(fault)
        return Database(indexed)

    def folders(self, aux: Aux, paper: Paper) -> list[Path]:
        r"""Where a paper's .xtx files may be: its folder, and any --dir in its \bibliographystyle."""
        if not any(" " in style.value for style in aux.styles):
            return [paper.folder]
        from texdeposit.jobs.crosstex.options import document_flags

        try:
            return [paper.folder, *(paper.folder / name for name in document_flags(aux)[2].dir)]
        except InputError as fault:
            self._report.tolerate(fault)
            return [paper.folder]

    def _as_xtx(self, paths: list[Path], folders: list[Path]) -> "XtxDatabase":
        from texdeposit.jobs.crosstex.converting import XtxDatabase
        from texdeposit.readers.xtx.loading import Library

        if (key := (*paths, *folders)) not in self._libraries:
            library = Library(folders, self._files)
            for path in paths:
                library.load(path)
            self._libraries = {key: XtxDatabase(library)}
        return self._libraries[key]

    def read(self, path: Path) -> Database:
        """One file by itself, as pandoc reads it."""
        return Database([self._indexed(os.path.abspath(path), True)])

    def _index(self, path: str, last_wins: bool) -> BibFile:
        return BibFile(self._files.read(Path(path)), _shown(path), last_wins)

    def find(self, name: str, paper: Paper, folders: Iterable[Path] = ()) -> list[Path]:
        """An .xtx of that name is meant, unless there is a .bib that no build made from it."""
        name = name.strip('"')
        stem = name.removesuffix(".bib").removesuffix(".xtx")
        xtx = self._files.first(folder / f"{stem}.xtx" for folder in (paper.folder, *folders, *bibinputs(paper.folder)))
        bibs = self._find_bib(name, paper)
        if not xtx:
            return bibs
        from texdeposit.writers.bib import is_untouched

        own = [path for path in bibs if not is_untouched(self._files.read(path), BUILD_COPY)]
        for path in own:
            self._report.warn(Location(str(path)), f"This file is used in place of {xtx}.", "Remove one of the two.")
        return own or [xtx]

    def _find_bib(self, name: str, paper: Paper) -> list[Path]:
        name += "" if name.lower().endswith(".bib") else ".bib"
        if "*" in name and not os.path.isabs(name):
            return sorted(paper.folder.glob(name))
        # BIBINPUTS may put any folder first. Without it the paper's own comes first, and asking costs time.
        listed = bibinputs(paper.folder)
        path = self._kpsewhich(name, paper.folder) if listed else None
        nearby = (folder / name for folder in (paper.folder, paper.aux_dir, *listed, Path()))
        path = path or self._files.first(nearby) or self._kpsewhich(name, Path())
        return [path] if path and self._files.exists(path) else []


def _kpsewhich(name: str, folder: Path) -> Path | None:
    import subprocess

    try:
        found = subprocess.run(["kpsewhich", "--", name], cwd=folder, capture_output=True, timeout=60).stdout.strip()
    except (OSError, ValueError, subprocess.TimeoutExpired):
        return None
    return folder / os.fsdecode(found) if found else None


def _shown(path: str) -> str:
    return path.removeprefix(os.getcwd() + os.sep)
