r"""What a LaTeX paper says by its class's own commands, such as ``\doi`` and ``\address``."""

import re

from texdeposit.model.records import Abstract, Article, Sourced
from texdeposit.papers.latex.recorded import LatexPaper
from texdeposit.papers.merge import filled_from
from texdeposit.readers.frontmatter import read_authors, read_commands, read_credited, read_issue, stated
from texdeposit.readers.rpi.article import has_doi, read_keywords

_PLACEHOLDER = r"(?i)x{3}|n{4}|\?"


class ClassCommands:
    def __init__(self, paper: LatexPaper) -> None:
        self._paper = paper
        self._commands = read_commands(paper.source.front)

    @property
    def has_doi(self) -> bool:
        """Here or in the .rpi."""
        given = (self._paper.rpi["doi"] if has_doi(self._paper.rpi) else None, self._doi)
        return any(self._paper.converter.address(*doi) for doi in given if doi)

    @property
    def fixed_date(self) -> Sourced | None:
        date = stated(self._commands, "date")
        return date if date and "\\today" not in date.value else None

    def values(self, known: Article) -> Article:
        converter, source = self._paper.converter, self._paper.source
        found = read_issue(self._commands, converter, self._paper.recorded) or Article(known.source, {})
        if not known.doi and (doi := self._doi):
            found = filled_from(found, Article(known.source, {"doi": doi.where}, doi=converter.address(*doi)))
        if not known.abstracts and (text := stated(read_commands(source.front + source.opening), "abstract")):
            found = found._replace(abstracts=(Abstract(converter.paragraphs(*text)),))
        if not known.keywords and (keywords := stated(self._commands, "keywords")):
            found = found._replace(keywords=read_keywords(keywords, converter))
        return found

    def byline(self, known: Article) -> Article | None:
        """Only the details of authors who are known, since a reading of the source cannot be sure who they are."""
        if not known.contributors:
            return None
        converter = self._paper.converter
        people = (*read_authors(self._commands, converter), *read_credited(self._commands, converter))
        return Article(known.source, {}, contributors=people)

    @property
    def _doi(self) -> Sourced | None:
        given = stated(self._commands, "doi", "acmdoi")
        return given if given and "/" in given.value and not re.search(_PLACEHOLDER, given.value) else None
