"""The spellings of a person's name in a paper's databases."""

import re
from collections.abc import Iterable, Iterator
from itertools import islice

from texdeposit.latex.converter import Converter
from texdeposit.model.diagnostics import NOWHERE, InputError, Report
from texdeposit.model.names import Name, parse_name, split_at_word
from texdeposit.model.records import Contributor
from texdeposit.readers.bib.fields import end_of_text
from texdeposit.readers.bib.index import BibFile
from texdeposit.readers.byline.words import folded

_MOST_FIELDS = 200


def names_like(person: Contributor, files: Iterable[BibFile]) -> Iterator[Name]:
    """Those that were typed so that their surname is plain to see, as in "García López, José"."""
    converter, last_word = Converter(Report()), folded(person.name.family.rpartition(" ")[2])
    fields = (
        field for file in files for field in _author_fields(file.text) if last_word in _roughly_its_letters(field)
    )
    for field in islice(fields, _MOST_FIELDS):
        try:
            names = split_at_word(converter.names(" ".join(field.split()), NOWHERE), "and")
        except InputError:
            continue
        yield from (parse_name(name) for name in names if "," in name or name.endswith("}"))


def _author_fields(text: str) -> Iterator[str]:
    for start in re.finditer(r'(?i)\b(?:author|editor)\s*=\s*([{"])', text):
        end = end_of_text(text, start.end(), "}" if start[1] == "{" else '"', longest=5000)
        yield text[start.end() : max(0, end - 1)]


def _roughly_its_letters(source: str) -> str:
    return folded(re.sub(r"\\[bcdHkruv](?![a-zA-Z])", "", source))
