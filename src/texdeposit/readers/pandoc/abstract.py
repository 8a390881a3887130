"""A document's abstract: from its metadata, or else from a section of that name."""

from itertools import takewhile

from texdeposit.latex.converter import paragraphs_of
from texdeposit.model.headings import is_typed_heading, opening_label, section_named
from texdeposit.model.text import RichText, Span, plain
from texdeposit.readers.pandoc.document import words_of
from texdeposit.readers.pandoc.inlines import Element, inline_spans
from texdeposit.readers.pandoc.meta import Node


def read_abstract(stated: Node, blocks: list[Element]) -> tuple[RichText, ...]:
    found = stated.paragraphs() or paragraphs_of(
        inline_spans(_abstract_section(blocks), stated.where, stated.context.converter)
    )
    has_heading = found and section_named(plain(found[0])) == "abstract"  # as in HTML
    return found[1:] if has_heading else found


def _abstract_section(blocks: list[Element]) -> list[Element]:
    for at, block in enumerate(blocks):
        if block.tag == "Div" and "abstract" in (block.identifier, *block.classes):
            return [inner for inner in block.content if not _is_abstract_heading(inner)]
        if block.tag == "Div" and (inner := _abstract_section(list(block.content))):
            return inner
        if _is_abstract_heading(block):
            return _section(block, blocks[at + 1 :])
    return []


def _section(heading: Element, rest: list[Element]) -> list[Element]:
    # Where no heading of its rank follows, the lower ones are the paper's and not this section's.
    level = heading.level if any(later.tag == "Header" and later.level <= heading.level for later in rest) else 6
    section = list(takewhile(lambda later: not _ends_section(later, level), rest))
    if len(section) < len(rest):
        return section
    return section[:1] + list(takewhile(lambda later: not _is_typed_heading(later), section[1:]))


def _is_abstract_heading(block: Element) -> bool:
    return bool(block.tag == "Header" and section_named(words_of(block)) == "abstract")


def _is_typed_heading(block: Element) -> bool:
    """As in a paper with no other headings."""
    if block.tag != "Para":
        return False
    is_bold = all(inline.tag in ("Strong", "Space") for inline in block.content)
    return is_typed_heading((Span(words_of(block), ("bold",) if is_bold else ()),))


def _ends_section(block: Element, level: int) -> bool:
    if block.tag == "Para":
        return opening_label(words_of(block))[0] == "keywords"
    return bool(block.level <= level if block.tag == "Header" else block.tag == "Div" and block.identifier == "refs")
