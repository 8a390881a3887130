"""One paper's files, joined into an Article."""

from collections.abc import Iterable, Mapping
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING

from texdeposit.files import Files
from texdeposit.jobs.build import check_build, current_rpi, database_names, warn_if_unbuilt, whole_source
from texdeposit.jobs.journals import Profile
from texdeposit.jobs.options import Options
from texdeposit.jobs.paper import Paper
from texdeposit.jobs.printed import printed_lists
from texdeposit.jobs.references import FindEntry, entry_finder, item_labels, numbered, read_references
from texdeposit.latex.converter import Converter
from texdeposit.latex.source import blank_comments
from texdeposit.model.diagnostics import InputError, Location, Report
from texdeposit.model.records import Abstract, Article, Reference
from texdeposit.readers.auxfile import Aux, natbib_labels, read_aux
from texdeposit.readers.bbl import read_bibliography
from texdeposit.readers.bbl.items import Bibliography
from texdeposit.readers.rpi.abstracts import abstract_sources
from texdeposit.readers.rpi.article import has_doi, read_article
from texdeposit.readers.rpi.lines import Rpi
from texdeposit.readers.texsource import Piece, Source, learn_from, with_inputs

if TYPE_CHECKING:
    from texdeposit.jobs.databases import Databases


class DraftError(Exception):
    """The paper has no DOI, and the run allows that."""

    def __init__(self, where: Location) -> None:
        self.where = where


class Assembler:
    def __init__(self, files: Files, options: Options) -> None:
        self._files, self._report, self._options = files, files.report, options
        self.named_outputs: dict[Path, Path] = {}  # by source, for documents that name their deposit

    def article(self, paper: Paper, profile: Profile) -> Article:
        """The article as its files give it, unchecked. Raises InputError if they cannot be read."""
        with self._files.of_paper(paper.source):
            return (self._from_build if paper.is_latex else self._from_document)(
                paper, profile, profile.converter.copy()
            )

    def _from_document(self, paper: Paper, profile: Profile, converter: Converter) -> Article:
        from texdeposit.jobs.documents import PandocPaper

        if paper.source.suffix.lower() in (".odt", ".docx"):
            given = PandocPaper(paper, converter, self._files, {}).command_line_values() if paper.ast else {}
            article = self._as_manuscript(paper, profile, converter, {**given, **self._options.metadata})
            self._stop_at_draft(article.doi, article.source, profile)
            return article
        manuscript = PandocPaper(paper, converter, self._files, self._options.metadata)
        self._stop_at_draft(manuscript.has_doi(), manuscript.where, profile)
        if name := manuscript.meta.get("crossref-output").address("error"):
            self.named_outputs[paper.source] = paper.folder / name
        for key in () if paper.ast else ("crossref-config", "crossref-schema", "crossref-strict"):
            if node := manuscript.meta.get(key):
                node.complain("warning", "Only the filter reads this key.", "Here, use -c, --schema or --strict.")
        references = manuscript.references(self._databases, profile.settings.citation_types)
        if manuscript.has_typed_references:
            references = self._as_manuscript(paper, profile, converter, self._options.metadata).references
        return manuscript.article()._replace(references=references)

    def _as_manuscript(
        self, paper: Paper, profile: Profile, converter: Converter, stated: Mapping[str, str]
    ) -> Article:
        from texdeposit.jobs.manuscripts.reading import Reader

        return Reader(paper, converter, profile.settings, self._files, Report()).full_text(stated).article

    def _from_build(self, paper: Paper, profile: Profile, converter: Converter) -> Article:
        files, options = self._files, self._options
        rpi_text, rpi = current_rpi(paper, files, is_source_read=not options.as_crossrefware)
        source = whole_source(paper, files)
        if (paper.ast or not options.allow_drafts) and not options.as_crossrefware:
            check_build(paper, files)
        completion = None
        if not options.as_crossrefware and (source.front or paper.ast or options.metadata):
            from texdeposit.jobs.completion import Completion

            completion = Completion(paper, source, converter, files)
        if rpi_text is None and any("\\texdeposit{" in piece.text for piece in source.front) and not paper.recording:
            remedy = "Run latexmk first. If it put its files in another folder, name the .rpi there."
            raise InputError(rpi.where, "This paper's \\texdeposit values are known only once it is built.", remedy)
        may_have_doi = has_doi(rpi) or paper.ast or (completion and completion.doi())
        self._stop_at_draft(may_have_doi, paper.where, profile)
        if rpi_text is None and not (completion and (source.front or paper.ast)):
            remedy = "Build the paper with \\usepackage{texdeposit}; after latexmk -outdir, name the .rpi there."
            raise InputError(rpi.where, "This file of metadata does not exist.", remedy)
        aux = read_aux(paper.file(".aux"), files)
        lists = self._lists(paper, source, aux, rpi_text or "")
        converter.use_labels(item_labels(lists) | aux.labels | natbib_labels(aux, source.front))
        learn_from(converter, source.front)
        article = read_article(rpi, converter, options.rpi_is_xml)
        learn_from(converter, source.opening)
        article = article._replace(abstracts=self._abstracts(rpi, source, paper, converter))
        if completion:
            article = completion.completed(article, options.metadata, has_rpi=rpi_text is not None)
            self._stop_at_draft(article.doi, paper.where, profile)
        if lists:
            learn_from(converter, source.body)
            references = self._references(lists, paper, aux, profile, converter)
            return article._replace(references=numbered(references, options.as_crossrefware))
        if completion and completion.manuscript and not files.exists(paper.file(".aux")):
            # Only pandoc builds this paper.
            references = completion.manuscript.references(self._databases, profile.settings.citation_types)
            return article._replace(references=references)
        warn_if_unbuilt(paper, source, files)
        return article

    def _abstracts(self, rpi: Rpi, source: Source, paper: Paper, converter: Converter) -> tuple[Abstract, ...]:
        found = (
            Abstract(
                converter.paragraphs("".join(piece.text for piece in self._pieces(*text, paper)), text.where), language
            )
            for text, language in abstract_sources(rpi, source.pieces, self._report)
        )
        return tuple(abstract for abstract in found if abstract.paragraphs)

    def _stop_at_draft(self, has_doi: object, where: Location, profile: Profile) -> None:
        if self._options.allow_drafts and not has_doi and not profile.settings.doi_pattern:
            raise DraftError(where)

    def _lists(self, paper: Paper, source: Source, aux: Aux, rpi_text: str) -> list[Bibliography]:
        try:
            lists = printed_lists(paper, source.pieces, aux, self._files, self._report, self._options.as_crossrefware)
            if "\\bibitem" in rpi_text:
                lists.insert(0, read_bibliography(blank_comments(rpi_text), Location(str(paper.file(".rpi")), 1)))
        except InputError as fault:
            self._report.refuse(fault)
            return []
        return lists

    def _references(
        self, lists: list[Bibliography], paper: Paper, aux: Aux, profile: Profile, converter: Converter
    ) -> tuple[Reference, ...]:
        references: list[Reference] = []
        try:
            find_entry = self._entry_finder(paper, aux, converter)
            for found in lists:
                for text, where in found.definitions:
                    learn_from(converter, self._pieces(text, where, paper))
                references += read_references(found, find_entry, converter, profile.settings.citation_types)
        except InputError as fault:
            self._report.refuse(fault)
        return tuple(references)

    def _entry_finder(self, paper: Paper, aux: Aux, converter: Converter) -> FindEntry:
        names = database_names(paper, aux, self._files)
        if not names:
            return lambda key, printed: None
        return entry_finder(self._databases.open(names, paper, aux), converter)

    def _pieces(self, text: str, where: Location, paper: Paper) -> Iterable[Piece]:
        return with_inputs(text, where, paper.folder, self._files)

    @cached_property
    def _databases(self) -> "Databases":
        from texdeposit.jobs.databases import Databases

        return Databases(self._files, self._report)
