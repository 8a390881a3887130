"""Headings that an author made by hand, with no style."""

from texdeposit.model.body import Block, Blocks, Paragraph
from texdeposit.model.diagnostics import Location, Report, counted
from texdeposit.model.headings import is_typed_heading, level_of, opening_label, section_named
from texdeposit.model.text import characters, without_style
from texdeposit.papers.manuscripts.floats import opens_caption

_MOST_IN_AN_ABSTRACT = 14  # paragraphs


def with_typed_headings(blocks: Blocks, where: Location, report: Report) -> Blocks:
    """Only where the manuscript has no other headings, and only after its title and authors, which are often bold."""
    paragraphs = {at: block for at, block in enumerate(blocks) if isinstance(block, Paragraph)}
    names = {at: section_named(characters(one.text)) for at, one in paragraphs.items()}
    start = next((at for at, name in names.items() if name in ("abstract", "introduction")), None)
    if start is None or any(one.level for at, one in paragraphs.items() if at >= start):
        return blocks
    # A structured abstract has headings of its own, up to the keywords or the introduction.
    near = (at for at in paragraphs if names[start] == "abstract" and start < at <= start + _MOST_IN_AN_ABSTRACT)
    end = next((at for at in near if _follows_abstract(characters(paragraphs[at].text))), start)
    found: dict[int, Block] = {
        at: _heading(one) for at, one in paragraphs.items() if (at == start or at >= end) and _is_heading(one)
    }
    if found:
        cause = f"This manuscript has no heading styles, so {counted(len(found), 'short line')} became headings."
        report.note(where, cause, "Check its sections and its abstract.")
    return tuple(found.get(at, block) for at, block in enumerate(blocks))


def _follows_abstract(line: str) -> bool:
    return opening_label(line)[0] == "keywords" or section_named(line) == "introduction"


def _is_heading(paragraph: Paragraph) -> bool:
    """An appendix is looked for later, and only after the references."""
    is_appendix = section_named(characters(paragraph.text)) == "appendix" and "bold" not in paragraph.text[0].styles
    return not (paragraph.role or is_appendix or opens_caption(paragraph)) and is_typed_heading(paragraph.text)


def _heading(paragraph: Paragraph) -> Paragraph:
    return paragraph._replace(text=without_style(paragraph.text, "bold"), level=level_of(characters(paragraph.text)))
