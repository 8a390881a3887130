"""An .xtx database where latexmk, pandoc or a deposit expects a .bib."""

import hashlib
from collections.abc import Iterable, Mapping, Sequence
from pathlib import Path

from texdeposit.files import Files, write_atomically
from texdeposit.jobs.build import database_names
from texdeposit.jobs.crosstex.citing import Citer
from texdeposit.jobs.crosstex.converting import database_text
from texdeposit.jobs.crosstex.running import Job
from texdeposit.jobs.databases import BUILD_COPY, Databases
from texdeposit.jobs.paper import Paper
from texdeposit.model.diagnostics import NOWHERE, InputError, Location
from texdeposit.readers.xtx.loading import Library
from texdeposit.readers.xtx.objects import Object, Resolver
from texdeposit.services.cache import cache_folder
from texdeposit.writers.bib import signed


class Build:
    """The .xtx databases of a paper that latexmk is building."""

    def __init__(self, paper: Paper, arguments: Sequence[str], files: Files) -> None:
        job = Job(paper.file(".aux"), arguments, files, paper.folder)
        assert job.aux
        self._paper, self._files, self._job, self._aux = paper, files, job, job.aux
        databases = Databases(files, files.report)
        self._found = {name: databases.find(name, paper, job.folders) for name in database_names(paper, job.aux, files)}
        self._xtx_names = [name for name, paths in self._found.items() if paths and paths[0].suffix == ".xtx"]
        for name, paths in self._found.items() if self._xtx_names else ():
            job.load(name, paths)
        self.sources = job.library.own_paths if self._xtx_names else []
        self.has_our_style = bool(self._xtx_names and job.style and job.aux.styles)

    def write_bibs(self) -> None:
        """One for each .xtx, for latexmk to watch and BibTeX or biber to read. The first holds all the works."""
        for at, name in enumerate(self._xtx_names):
            target, data = self._bib_for(name), (signed("", BUILD_COPY) if at else self._converted()).encode()
            if not self._files.exists(target) or self._files.read_bytes(target) != data:
                target.parent.mkdir(parents=True, exist_ok=True)
                write_atomically(target, data)

    def write_bbl(self) -> None:
        write_atomically(self._paper.file(".bbl"), self._job.output(if_missing="warning"))

    def _converted(self) -> str:
        left_to_bibtex = {str(path) for paths in self._found.values() for path in paths if path.suffix != ".xtx"}
        works = {
            key: work
            for key, work in _every_work(self._job.resolver, self._aux.cited).items()
            if work.definition.where.file not in left_to_bibtex
        }
        # latexmk runs its BibTeX step only if a .bib changed, and a short name or a phrase is in no entry.
        digest = hashlib.sha256(b"".join(map(self._files.read_bytes, self.sources))).hexdigest()[:12]
        return database_text(works, self._job.resolver, source=f"{BUILD_COPY}, {digest}", escapes=True)

    def _bib_for(self, name: str) -> Path:
        target, aux_dir = self._paper.aux_dir / f"{name.removesuffix('.bib')}.bib", self._paper.aux_dir.resolve()
        if aux_dir != self._paper.folder.resolve() and not target.resolve().is_relative_to(aux_dir):
            cause = f"With a build folder, latexmk cannot find the database {name}."
            remedy = "Give its bare name, and its folder in BIBINPUTS."
            raise InputError(self._aux.databases.get(name, NOWHERE), cause, remedy)
        return target


def as_bib(path: Path, cited: Iterable[str], files: Files) -> Path:
    """A copy in the cache that pandoc can read."""
    library = Library([path.parent], files)
    library.load(path)
    resolver = Resolver(library)
    data = database_text(_every_work(resolver, dict.fromkeys(cited, NOWHERE)), resolver).encode()
    copy = cache_folder() / "converted" / hashlib.sha256(data).hexdigest()[:20] / f"{path.stem}.bib"
    if not copy.exists():
        copy.parent.mkdir(parents=True, exist_ok=True)
        write_atomically(copy, data)
    return copy


def _every_work(resolver: Resolver, citations: Mapping[str, Location]) -> dict[str, Object]:
    """So that papers which share a folder share a file. A fault counts only in a work that is cited."""
    cited = Citer(resolver).cited(citations, None)
    keys = {work.definition: key for key, work in cited.items()}
    taken, works = {key.lower() for key in cited}, {}  # BibTeX's keys have no letter case
    for definition in resolver.library.publications:
        if definition in keys:
            works[keys[definition]] = cited[keys[definition]]
        elif definition.keys[0].lower() not in taken and (work := resolver.quietly(definition)):
            works[definition.keys[0]] = work
            taken.add(definition.keys[0].lower())
    return works
