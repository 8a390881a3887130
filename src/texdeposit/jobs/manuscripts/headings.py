"""Headings that an author made by hand, with no style."""

import re

from texdeposit.jobs.manuscripts.floats import opens_caption
from texdeposit.model.body import Block, Blocks, Paragraph
from texdeposit.model.diagnostics import Location, Report, counted
from texdeposit.model.text import characters, without_style

_FIRST = r"(?i)[0-9. ]*(?:abstract|introduction)[.:]?"
_USUAL = rf"{_FIRST}|[0-9. ]*(?:methods?|results|discussion|conclusions?|acknowledge?ments|references)"
_KEYWORDS = "key ?words?\\b"
_AFTER_THE_ABSTRACT = rf"(?i){_KEYWORDS}|[0-9. ]*introduction\W*$"
_NUMBER = r"([0-9]+(?:\.[0-9]+)*)\.? +(?![a-z])"
_MOST_IN_AN_ABSTRACT = 14  # paragraphs
_LONGEST = 100  # characters


def with_typed_headings(blocks: Blocks, where: Location, report: Report) -> Blocks:
    """Only where the manuscript has no other headings, and only after its title and authors, which are often bold."""
    paragraphs = {at: block for at, block in enumerate(blocks) if isinstance(block, Paragraph)}
    start = next((at for at, one in paragraphs.items() if re.fullmatch(_FIRST, characters(one.text))), None)
    if start is None or any(one.level for at, one in paragraphs.items() if at >= start):
        return blocks
    # A structured abstract has headings of its own, up to the keywords or the introduction.
    near = ((at, one) for at, one in paragraphs.items() if start < at <= start + _MOST_IN_AN_ABSTRACT)
    end = next((at for at, one in near if re.match(_AFTER_THE_ABSTRACT, characters(one.text))), start)
    end = end if "abstract" in characters(paragraphs[start].text).lower() else start
    found: dict[int, Block] = {
        at: _heading(one) for at, one in paragraphs.items() if (at == start or at >= end) and _is_heading(one)
    }
    if found:
        cause = f"This manuscript has no heading styles, so {counted(len(found), 'short line')} became headings."
        report.note(where, cause, "Check its sections and its abstract.")
    return tuple(found.get(at, block) for at, block in enumerate(blocks))


def _is_heading(paragraph: Paragraph) -> bool:
    line = characters(paragraph.text)
    if (
        paragraph.role
        or not 0 < len(line) <= _LONGEST
        or opens_caption(paragraph)
        or re.match(f"(?i){_KEYWORDS}.+\\w", line)
    ):
        return False
    is_bold = all("bold" in span.styles or span.text.isspace() for span in paragraph.text)
    return bool(re.fullmatch(_USUAL, line)) or (is_bold and (line[-1] not in ".,;" or bool(re.match(_NUMBER, line))))


def _heading(paragraph: Paragraph) -> Paragraph:
    number = re.match(_NUMBER, characters(paragraph.text))
    return paragraph._replace(
        text=without_style(paragraph.text, "bold"), level=number[1].count(".") + 1 if number else 1
    )
