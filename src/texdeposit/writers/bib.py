"""Whole new .bib files, which bibtexparser lays out."""

import re
from collections.abc import Iterable, Mapping
from typing import NamedTuple

from texdeposit.writers.signature import signed

_SPECIALS = {
    "\\": r"\textbackslash{}",
    "{": r"\textbraceleft{}",
    "}": r"\textbraceright{}",
    "~": r"\textasciitilde{}",
    "^": r"\textasciicircum{}",
}


class NewEntry(NamedTuple):
    kind: str
    key: str
    fields: Mapping[str, str]  # as TeX
    macros: frozenset[str] = frozenset()  # the fields whose value is the name of an @string


class Remark(NamedTuple):
    """A line that BibTeX passes over."""

    text: str


def bib_text(
    blocks: Iterable[NewEntry | Remark],
    source: str,
    preambles: Iterable[str] = (),
    strings: Mapping[str, str] | None = None,
) -> str:
    """``source`` says in the first line what the file was made from."""
    from bibtexparser import BibtexFormat, Library, model, write_string  # slow to import, and few runs write a .bib

    def as_block(block: NewEntry | Remark) -> model.Block:
        if isinstance(block, Remark):
            return model.ImplicitComment(block.text)
        values = {name: text if name in block.macros else f"{{{text}}}" for name, text in block.fields.items()}
        return model.Entry(block.kind, block.key, [model.Field(name, value) for name, value in values.items()])

    layout = BibtexFormat()
    layout.indent, layout.block_separator, layout.trailing_comma = "  ", "\n", True
    library = Library(
        [
            *(model.Preamble(f"{{{text}}}") for text in preambles),
            *(model.String(name, f"{{{text}}}") for name, text in (strings or {}).items()),
            *map(as_block, blocks),
        ]
    )
    return signed(write_string(library, unparse_stack=[], bibtex_format=layout), source)


def escaped(text: str) -> str:
    """Plain text as TeX. Letters beyond ASCII stay as they are."""
    return re.sub(r"[\\{}~^&%$#_]", lambda sign: _SPECIALS.get(sign[0], "\\" + sign[0]), text)
