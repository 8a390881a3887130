"""What pandoc finds in a LaTeX paper, where its build files lack a value."""

import re

from texdeposit.model.diagnostics import InputError
from texdeposit.model.records import Article, Sourced
from texdeposit.papers.documents.pandoc_paper import PandocPaper, parsed_by_pandoc
from texdeposit.papers.latex.recorded import LatexPaper

# pandoc is started only for a value that is missing, and that the source seems to have.
_SIGNS_OF = {
    "title": r"\\title\b",
    "contributors": r"\\author\b",
    "abstracts": r"\\begin\s*\{abstract\}",
}


class LatexAst:
    def __init__(self, paper: LatexPaper, date: Sourced | None, citing: PandocPaper | None = None) -> None:
        r"""``date`` is the paper's ``\date``. ``citing`` is a filter's own document, which has its citations."""
        self._paper, self._date, self._citing = paper, date, citing

    def values(self, known: Article) -> Article | None:
        wants_date = bool(self._date and not (known.issue_date or known.published))
        if self._paper.has_rpi and not wants_date and not self._lacks_something(known):
            return None
        if not (document := self._parsed()):
            return None
        self._citing = self._citing or document
        # What is known is not read again, so that its faults are not reported twice.
        unwanted = {"title": known.title, "author": known.contributors, "abstract": known.abstracts}
        document.forget(
            *(key for key, value in unwanted.items() if value or self._paper.rpi.has_calls),
            *([] if wants_date else ["date"]),
        )
        found = document.article()
        if self._paper.has_rpi and found.published and self._date:
            cause = "This \\date was taken for the date of publication, since the paper gives no other."
            self._paper.reading.report.warn(self._date.where, cause, "Give year or published in \\texdeposit{…}.")
        return found

    def cited_references(self, known: Article) -> Article | None:
        """For a paper that only pandoc builds."""
        reading = self._paper.reading
        if not self._citing or reading.files.exists(reading.paper.file(".aux")):
            return None
        return Article(known.source, {}, references=self._citing.references())

    def _lacks_something(self, known: Article) -> bool:
        if self._paper.rpi.has_calls:
            return False  # TeX heard no such command, so the source only mentions it
        signs = [sign for field, sign in _SIGNS_OF.items() if not getattr(known, field)]
        texts = [piece.text for piece in self._paper.source.pieces if not piece.is_package]
        return any(re.search(sign, text) for sign in signs for text in texts)

    def _parsed(self) -> PandocPaper | None:
        """A filter's own document has lost the commands that pandoc does not know, so it cannot serve here."""
        try:
            return parsed_by_pandoc(self._paper.reading, {})
        except InputError as fault:
            if not self._paper.has_rpi:
                remedy = f"{fault.remedy} Or add \\usepackage{{texdeposit}}."
                raise InputError(fault.where, fault.cause, remedy) from None
            self._paper.reading.report.note(fault.where, fault.cause, "So the build files alone were used.")
            return None
