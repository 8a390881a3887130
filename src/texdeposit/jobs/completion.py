"""Filling in what a LaTeX paper's .rpi file lacks, from its source and its AST."""

import re
from collections.abc import Mapping
from typing import TYPE_CHECKING

from texdeposit.files import Files
from texdeposit.jobs.paper import Paper
from texdeposit.latex.converter import Converter
from texdeposit.model.diagnostics import InputError
from texdeposit.model.merge import filled_from
from texdeposit.model.records import Abstract, Article, Sourced
from texdeposit.readers.frontmatter import read_authors, read_commands, read_credited, read_issue, stated
from texdeposit.readers.rpi.article import read_keywords
from texdeposit.readers.texsource import Source

if TYPE_CHECKING:
    from texdeposit.jobs.documents import PandocPaper

# pandoc is started only for a value that is missing, and that the source seems to have.
_SIGNS_OF = {
    "title": r"\\title\b",
    "contributors": r"\\author\b",
    "abstracts": r"\\begin\s*\{abstract\}",
}


class Completion:
    def __init__(self, paper: Paper, source: Source, converter: Converter, files: Files) -> None:
        self._paper, self._source, self._converter, self._files = paper, source, converter, files
        self._commands = read_commands(source.front)
        self.manuscript: PandocPaper | None = None

    def doi(self) -> Sourced | None:
        r"""From a class's own ``\doi``, unless it holds a template's placeholder."""
        given = stated(self._commands, "doi", "acmdoi")
        return given if given and "/" in given.value and not re.search(r"(?i)x{3}|n{4}|\?", given.value) else None

    def completed(self, article: Article, metadata: Mapping[str, str], has_rpi: bool) -> Article:
        if not article.doi and (doi := self.doi()):
            article = article._replace(doi=self._converter.address(*doi), places={**article.places, "doi": doi.where})
        if not article.abstracts and (
            text := stated(read_commands(self._source.front + self._source.opening), "abstract")
        ):
            article = article._replace(abstracts=(Abstract(self._converter.paragraphs(*text)),))
        if issue := read_issue(self._commands, self._converter, article):
            article = filled_from(article, issue)
        if self._paper.ast:
            from texdeposit.jobs.documents import PandocPaper

            self.manuscript = PandocPaper(self._paper, self._converter, self._files, {})
            metadata = {**self.manuscript.command_line_values(), **metadata}
        if not has_rpi or self._lacks_something(article):
            article = self._with_ast(article, has_rpi)
        if metadata:
            from texdeposit.jobs.documents import stated_article

            article = filled_from(stated_article(metadata, self._converter), article)._replace(source=article.source)
        keywords = stated(self._commands, "keywords")
        found = Article(
            article.source,
            {},
            contributors=tuple(read_authors(self._commands, self._converter)) if article.contributors else (),
            keywords=read_keywords(keywords, self._converter) if keywords and not article.keywords else (),
        )
        if all(person.is_author for person in article.contributors) and article.contributors:
            article = article._replace(
                contributors=(*article.contributors, *read_credited(self._commands, self._converter))
            )
        return filled_from(article, found)

    def _lacks_something(self, article: Article) -> bool:
        signs = [sign for field, sign in _SIGNS_OF.items() if not getattr(article, field)]
        texts = [piece.text for piece in self._source.pieces if not piece.is_package]
        lacks_date = not (article.issue_date or article.published) and self._has_fixed_date()
        return lacks_date or any(re.search(sign, text) for sign in signs for text in texts)

    def _has_fixed_date(self) -> bool:
        date = stated(self._commands, "date")
        return date is not None and "\\today" not in date.value

    def _with_ast(self, article: Article, has_rpi: bool) -> Article:
        from texdeposit.jobs.documents import PandocPaper

        report = self._converter.report
        try:
            # A filter's own AST has lost the commands that pandoc does not know, so the source is read again.
            manuscript = PandocPaper(self._paper._replace(ast=None), self._converter, self._files, {})
        except InputError as fault:
            if not has_rpi:
                raise InputError(
                    fault.where, fault.cause, f"{fault.remedy} Or add \\usepackage{{texdeposit}}."
                ) from None
            report.note(fault.where, fault.cause, "So the build files alone were used.")
            return article
        self.manuscript = self.manuscript or manuscript
        # What the .rpi has is not read again, so that its faults are not reported twice.
        for key, is_known in (
            ("title", article.title),
            ("author", article.contributors),
            ("abstract", article.abstracts),
            ("date", article.issue_date or article.published or (self._source.front and not self._has_fixed_date())),
        ):
            if is_known:
                manuscript.forget(key)
        filled = filled_from(article, manuscript.article())
        if has_rpi and filled.published and not article.published and (date := stated(self._commands, "date")):
            cause = "This \\date was taken for the date of publication, since the paper gives no other."
            report.warn(date.where, cause, "Give year or published in \\texdeposit{…}.")
        return filled
