"""One command's pass over its papers: each is assembled, checked and added to a deposit."""

import os
import time
from collections.abc import Iterable, Iterator
from contextlib import ExitStack
from pathlib import Path
from typing import TYPE_CHECKING, Self

from texdeposit.files import Files
from texdeposit.jobs.assemble import Assembler, DraftError
from texdeposit.jobs.checks.article import check_article
from texdeposit.jobs.checks.registered import Registered
from texdeposit.jobs.journals import Journals
from texdeposit.jobs.options import Options
from texdeposit.jobs.paper import Paper, find_paper, locate
from texdeposit.model.diagnostics import NOWHERE, InputError, Report
from texdeposit.model.records import Article
from texdeposit.model.settings import Settings
from texdeposit.writers.crossref import Batch as Batch

if TYPE_CHECKING:
    from texdeposit.jobs.ids.finder import Finder

ONE_ISSUE_A_FILE = "A journal with no ISSN needs a file for each issue."


class Run(ExitStack):
    """What the papers of one command share: settings, databases, messages, and perhaps a perl process."""

    def __init__(self, options: Options, report: Report | None = None, watch: bool = False) -> None:
        super().__init__()
        self.options, self.report = options, report or Report()
        self.files = Files(self.report, watch)
        self.draft: Report | None = None  # all that need be said, if the paper turned out to be a draft
        self.assembler = Assembler(self.files, options)
        self.journals = Journals(options.config, self.files, self.report, self)
        self._finder: Finder | None = None
        self._registered = Registered(self.report)

    def __enter__(self) -> Self:
        return self

    @property
    def failed(self) -> bool:
        return self.report.failed(self.options.strict)

    def papers(self, named: Iterable[Path]) -> Iterable[Paper]:
        """Each paper once, even if it is named by two of its files."""
        seen = set()
        for path in named:
            try:
                paper = (
                    locate(path, self.files)
                    if self.options.as_crossrefware
                    else find_paper(path, self.files, self.options.source_format, self.options.aux_dir)
                )
            except InputError as fault:
                self.report.refuse(fault)
                continue
            if (identity := os.path.abspath(paper.file("") if paper.is_latex else paper.source)) not in seen:
                seen.add(identity)
                yield paper

    def deposit(self, papers: Iterable[Paper]) -> bytes | None:
        return batch.xml() if (batch := self.batch(papers)) else None

    def batch(self, papers: Iterable[Paper]) -> Batch | None:
        """None if anything in this run has failed. Every paper is still read, so that all faults are reported."""
        batch: Batch | None = None
        first_prefix: str | None = None
        for _, article, settings in self.articles(papers):
            prefix = article.doi.partition("/")[0]
            if first_prefix is None:
                first_prefix = prefix
            if not self.report.has_errors and prefix != first_prefix:
                cause = f"This DOI has another prefix than {first_prefix}, and Crossref takes only one in a file."
                self.report.warn(article.place("doi"), cause, "Correct it, or make a deposit for each prefix.")
            if not self.report.has_errors:
                self._registered.warn_of_addresses(article)
                batch = batch or new_batch(settings)
                batch.add(article)
        return None if self.failed or self.draft else batch

    def articles(self, papers: Iterable[Paper]) -> Iterator[tuple[Article, Article, Settings]]:
        """Each paper that can be read: as it was given, as it is once checked, and its settings."""
        first: Settings | None = None
        for paper in papers:
            profile = self.journals.profile(paper.source.parent)
            settings = profile.settings._replace(schema=self.options.schema or profile.settings.schema)
            first = first or settings
            self._require_one_head(first, settings)
            try:
                given = self.assembler.article(paper, profile)
                yield given, self._checked(given, paper.job, settings), settings
            except InputError as fault:
                self.report.refuse(fault)
            except DraftError as draft:
                self.draft = Report()
                self.draft.note(draft.where, "This paper has no DOI yet, so no Crossref deposit was written.")
                return
        if not first and not self.failed:
            self.report.error(NOWHERE, "No paper was given.", "Name at least one.")

    def _require_one_head(self, first: Settings, other: Settings) -> None:
        heads = {(one.depositor, one.schema, one.deposit_type) for one in (first, other) if one.source != NOWHERE}
        if len(heads) > 1:
            cause = f"The depositor, schema or type differs from that in {first.source}, and a deposit has only one."
            self.report.error(other.source, cause, "Make a deposit for each.")

    def _checked(self, article: Article, job: str, settings: Settings) -> Article:
        article = check_article(article, job, settings, self.report)
        for statement in article.funding_statements:
            cause = "Crossref takes funders' names and grant numbers, but no statement, so this was left out."
            self.report.note(statement.where, cause, "Give each funder as source, and its grant as id.")
        if self.options.find_dois and not self.report.has_errors:
            article = self.with_dois(article, settings)
        self._registered.add(article, settings)
        return article

    def with_dois(self, article: Article, settings: Settings) -> Article:
        from texdeposit.jobs.ids.access import access_from
        from texdeposit.jobs.ids.finder import Finder
        from texdeposit.jobs.ids.in_builds import with_dois

        self._finder = self._finder or Finder(access_from(settings, bool(self.options.config), self.files))
        references = with_dois(article.references, self._finder, self.report)
        self._finder.report_outages(self.report, "warning")
        return article._replace(references=references)


def new_batch(settings: Settings) -> Batch:
    timestamp = settings.timestamp if settings.timestamp.isdecimal() else timestamp_now()
    batch_id = settings.batch_id or f"texdeposit-{timestamp}-{os.urandom(4).hex()}"
    return Batch(settings.depositor, settings.schema, batch_id, timestamp, settings.max_file_bytes)


def timestamp_now() -> str:
    return time.strftime("%Y%m%d%H%M%S", time.gmtime())
