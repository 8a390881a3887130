"""Where a paper's source and build files lie."""

import os
from pathlib import Path
from typing import NamedTuple

from texdeposit.files import Files, file_state
from texdeposit.model.diagnostics import Location
from texdeposit.readers.fls import Recording, read_fls

SOURCE_SUFFIXES = (".tex", ".ltx", ".latex")
_BUILD_SUFFIXES = (".rpi", ".bbl", ".aux", ".bib", ".bcf", ".fls", ".log", ".pdf", ".dvi", ".ps")
_DOCUMENT_SUFFIXES = (".md", ".markdown", ".qmd", ".rmd", ".docx", ".odt", ".html", ".rst", ".org")
_NANOSECONDS_IN_ONE_RUN = 5_000_000_000


class Caller(NamedTuple):
    """The pandoc run that called a filter."""

    program: str | None = None
    inputs: tuple[Path, ...] = ()
    resource_path: tuple[Path, ...] = ()


class Paper(NamedTuple):
    job: str
    source: Path  # it need not exist
    folder: Path  # where TeX ran
    aux_dir: Path
    recording: Recording | None = None
    is_latex: bool = True  # otherwise only pandoc reads it, and it has no build files
    source_format: str | None = None  # pandoc's name for it, if the file's ending does not tell
    ast: bytes | None = None  # as a filter was given it
    caller: Caller = Caller()

    @property
    def where(self) -> Location:
        """A filter may not know its document's file."""
        return Location(str(self.source) if self.source.name else "metadata")

    def file(self, suffix: str) -> Path:
        return self.aux_dir / (self.job + suffix)


def locate(named: Path, files: Files, aux_dir: Path | None = None) -> Paper:
    """The paper that a user means by any of its files, or by their name without an ending."""
    folder = named.parent
    aux_dir = folder if aux_dir is None else folder / aux_dir
    is_source = named.suffix.lower() in SOURCE_SUFFIXES
    is_bare = not is_source and named.suffix.lower() != ".rpi" and files.exists(aux_dir / f"{named.name}.rpi")
    job = named.name if is_bare else named.stem
    paper = with_recording(Paper(job, named if is_source else folder / f"{job}.tex", folder, aux_dir), files)
    if paper.recording and not is_source:
        # Under -jobname or -outdir, only the recording knows the source.
        sources = (paper.folder / name for name in paper.recording.inputs if name.endswith(SOURCE_SUFFIXES))
        return paper._replace(source=next(sources, paper.source))
    return paper


def document(named: Path, files: Files, source_format: str | None) -> Paper | None:
    """The paper in a file of any format but LaTeX, if that is what the file is."""
    suffix = named.suffix.lower()
    if suffix in SOURCE_SUFFIXES or (not source_format and (suffix in _BUILD_SUFFIXES or not suffix)):
        return None
    if not files.exists(named) and suffix not in _DOCUMENT_SUFFIXES:
        return None
    return Paper(named.stem, named, named.parent, named.parent, is_latex=False, source_format=source_format)


def with_recording(paper: Paper, files: Files) -> Paper:
    """Add TeX's own list of the files that it used, unless a later run without -recorder has outdated it."""
    path = paper.file(".fls")
    if not files.exists(path):
        return paper
    recorded, built = file_state(path), file_state(paper.file(".log"))
    if recorded and built and built[1] > recorded[1] + _NANOSECONDS_IN_ONE_RUN:
        return paper
    recording = read_fls(os.fsdecode(files.read_bytes(path)).replace("\r\n", "\n"), path, paper.folder)
    return paper._replace(recording=recording, folder=recording.folder)
