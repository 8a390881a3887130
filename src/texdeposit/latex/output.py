"""Collects what the engine prints, with TeX's ligatures applied."""

import re
from typing import Literal, NamedTuple

from texdeposit.latex.source import WEB_ADDRESS
from texdeposit.model.text import MathNode, Span, Style

# Unicode non-characters mark the layout that some callers need. None reaches a finished text.
PARAGRAPH, LINE_BREAK, BLOCK, WIDE_GAP, AND, SAME_AUTHORS, OPEN, CLOSE = map(chr, range(0xFDD0, 0xFDD8))

_MARK = "[\ufdd0-\ufdd7]"
_MARKS_AS_TEXT = {AND: " and ", SAME_AUTHORS: "———", OPEN: "", CLOSE: ""}  # the others are spaces
_LIGATURES = {"---": "—", "--": "–", "``": "“", "''": "”", "!`": "¡", "?`": "¿", "`": "‘"}
_LIGATURE = re.compile(r"---?|``?|''?|[!?]`")
_LONGEST_JOINED = 1000  # fewer spans are quicker to handle, but joining copies


def without_marks(text: str) -> str:
    text = text.replace(BLOCK, " ")  # by far the commonest
    return text if text.isprintable() else re.sub(_MARK, lambda mark: _MARKS_AS_TEXT.get(mark[0], " "), text)


class Font(NamedTuple):
    styles: tuple[Style, ...] = ()
    link: str = ""
    case: Literal["", "upper", "lower"] = ""


class Output:
    def __init__(self) -> None:
        self.spans: list[Span] = []
        self.pending: list[str] = []  # ordinary text, whose ligatures may span tokens
        self._open_quotes = 0

    def flush(self, font: Font) -> None:
        if not self.pending:
            return
        text = "".join(self.pending)
        self.pending.clear()
        if ("--" in text or "`" in text or "'" in text) and "monospace" not in font.styles:
            text = _LIGATURE.sub(self._ligature, text)
        self.put(text, font)

    def put(self, text: str, font: Font, math: MathNode | None = None) -> None:
        """Print text as it stands."""
        if self.pending:
            self.flush(font)
        if font.case and math is None:
            text = text.upper() if font.case == "upper" else text.lower()
        if self.spans and math is None:
            earlier, styles, link, formula = self.spans[-1]
            if styles == font.styles and link == font.link and formula is None and len(earlier) < _LONGEST_JOINED:
                self.spans[-1] = Span(earlier + text, styles, link)
                return
        self.spans.append(Span(text, font.styles, font.link, math))

    def last_character(self) -> str:
        if self.pending:
            return self.pending[-1][-1:]
        return self.spans[-1].text[-1:] if self.spans else ""

    def is_blank(self) -> bool:
        return len(self.spans) < 20 and not any(span.text.strip() for span in self.spans)

    def unskip(self) -> None:
        while self.spans and self.last_character() in ("", " "):
            last = self.spans.pop()
            if text := last.text.rstrip(" "):
                self.spans.append(last._replace(text=text))

    def _ligature(self, match: re.Match[str]) -> str:
        sign, text = match[0], match.string
        if sign == "'":
            # An apostrophe stays the one that people type and search for, unless it closes a quotation.
            if not self._open_quotes or text[match.end() : match.end() + 1].isalpha():
                return sign
            self._open_quotes -= 1
            return "’"
        self._open_quotes += sign == "`"
        if sign[0] == "-":
            word = text[max(0, match.start() - 300) : match.start()].rpartition(" ")[2]
            if "/" in word and re.search(WEB_ADDRESS, word):
                return sign
        return _LIGATURES[sign]
