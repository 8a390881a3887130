"""Entries that bibtexparser alone would read otherwise than BibTeX does."""

import pytest

from texdeposit.model.diagnostics import InputError
from texdeposit.readers.bib.database import Database, entries_in
from texdeposit.readers.bib.index import BibFile

STYLE = """ENTRY {title note} {} {}
FUNCTION {misc} { title write$ newline$ note write$ newline$ }
READ ITERATE {call.type$}
"""
ENTRIES = {
    "backslash before the last brace": r"@misc{k, title={A\}, note={B}}",
    "escaped braces": r"@misc{k, title={A \{ b, c \} d}, note={B}}",
    "quotes in braces in quotes": '@misc{k, title="A {b "c, d" e} f", note="B"}',
    "backslash before the last quote": r'@misc{k, title="A\", note="B"}',
    "entry in a value": "@misc{k, title={A\n@book{x, y}\n}, note={B}}",
    "line break before the brace": "@misc\n{k, title={A}, note={B}}",
    "parentheses": '@misc(k, title={A (b)}, note="B)")',
    "repeated field": "@misc{k, title={A}, TITLE={C}, title={D}, note={B}}",
    "joins": '@string{s = "x" # {y}}\n@misc{k, title=s # " = " # 12 # {, z}, note=s}',
    "empty value": '@misc{k, title={A} # "", note={B},}',
}


def cite(journal, entry):
    journal.write("refs.bib", entry)
    journal.write("paper.aux", "\\citation{k}\n\\bibdata{refs}\n\\bibstyle{bare}\n")


@pytest.mark.needs("bibtex")
@pytest.mark.parametrize("entry", ENTRIES.values(), ids=ENTRIES)
def test_values_are_those_that_bibtex_reads(journal, entry):
    cite(journal, entry)
    journal.write("bare.bst", STYLE)
    assert journal.run("bibtex", "paper").returncode == 0
    [ours] = Database([BibFile(entry, "refs.bib")]).entries("k")
    assert [ours.get("title"), ours.get("note")] == (journal / "paper.bbl").read_text().splitlines()


@pytest.mark.parametrize(
    "entry",
    [
        "@misc{k, title={A} year=2000 note={B}}",
        "@misc{k,, title={A},, year=2000,\n,note={B},,}",
        "@misc{k,\n % it's = {odd\n title={A}, % old, \"one\n year=2000 % }\n , note={B}\n}",
    ],
)
def test_slips_between_fields_cost_no_field(entry):
    assert entries_in(entry, "refs.bib")[0].fields == {"title": "A", "year": "2000", "note": "B"}


@pytest.mark.parametrize(
    ("entry", "message"),
    [
        ("@misc{k,\n title={A},\n note\n}", "refs.bib:2: The misc entry k has no field name"),
        ("@misc{k,\n title={A},\n my note={B}}", "refs.bib:3: The misc entry k has no field name"),
        ("@misc{k,\n title={A},\n\n@misc{l, note={B}}", "refs.bib:4: The misc entry k has no field name"),
        ("@misc{k,\n title=,\n note={B}}", "refs.bib:2: The misc entry k has a field with no value"),
        ("@misc{k,\n title={A},\n note={B", "refs.bib:3: The misc entry k has a value whose braces"),
    ],
)
def test_a_fault_names_its_line(entry, message):
    with pytest.raises(InputError) as fault:
        entries_in(entry, "refs.bib")
    assert str(fault.value).startswith(message)
