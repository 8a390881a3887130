"""A printed list of authors, made ready for the name parser."""

import re

from texdeposit.latex import output
from texdeposit.latex.source import closing_brace
from texdeposit.model.text import Span, clean


def name_lines(spans: list[Span]) -> list[list[str]]:
    r"""The lines of each ``\and``-separated entry, ready for the name parser: no footnote marks, braces kept."""
    text = "".join(span.text for span in spans if "sup" not in span.styles and not _is_footnote_mark(span))
    text = text.replace(output.OPEN, "{").replace(output.CLOSE, "}").replace(output.PARAGRAPH, output.LINE_BREAK)
    entries = (entry.split(output.LINE_BREAK) for entry in text.split(output.AND))
    tidied = ([line for raw in entry if (line := _name_line(raw))] for entry in entries)
    return [lines for lines in tidied if lines]


def with_groups_marked(source: str) -> str:
    """Mark the braces that hold words of a name together, as against those of an argument or an accent."""
    if "{" not in source:
        return source
    parts: list[str] = []
    at = 0
    while (start := source.find("{", at)) >= 0 and (end := closing_brace(source, start)) >= 0:
        before, inside = source[at:start], source[start + 1 : end]
        follows_command = re.search(r"(?:\\(?!and\b)[a-zA-Z@]+\*?\s*|\\[^a-zA-Z\s]|[\]^_])$", before[-100:])
        is_whole_word = not source[start - 1 : start].isalpha() and not source[end + 1 : end + 2].isalpha()
        holds_words = re.search(r"[\s,~]", inside) if inside.startswith("\\") or not is_whole_word else inside
        if holds_words and not follows_command and (before or not parts) and not re.match(r"\\[a-zA-Z]", inside):
            inside = output.OPEN + inside + output.CLOSE
        parts += [before, "{", inside, "}"]
        at = end + 1
    return "".join(parts) + source[at:]


def _is_footnote_mark(span: Span) -> bool:
    return span.math is not None and not span.text.strip("*∗⋆†‡§¶, ")


def _name_line(raw: str) -> str:
    pieces = re.split(f"[{output.WIDE_GAP}·⋅•]|    ?", raw)
    line = ", ".join(filter(None, (clean(piece).strip(" ,") for piece in pieces)))
    return clean(output.without_marks(line)).strip(" ,*∗†‡")
