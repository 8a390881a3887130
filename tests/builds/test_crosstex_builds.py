"""An .xtx database under latexmk, pandoc, the deposit and texdeposit ids."""

import pytest
from servers import record
from support import SETTINGS, require_tex_files, texts, valid

import texdeposit

VENUES = '@conference{days, longname = "Ring Days", shortname = "RD", [year=2006] month=may}\n'
REFS = """@include venues
@author{en, name = "Emmy Noether"}
@default booktitle = days
@inproceedings{talk,
  author = en, title = "Ideal theory in rings of five elements", year = 2006, % checked
  [year=1] note = "never",
}
@inproceedings{other, author = en, title = "Invariants", year = 2005, url = {https://example.org/a%20b_c#d}}
"""
CITATION = "!noether:ideal:2006"
needs_tex = pytest.mark.needs("latexmk", "pdflatex", "biber", "pdftotext")


@pytest.fixture
def refs(journal):
    journal.write("venues.xtx", VENUES)
    return journal.write("refs.xtx", REFS)


def write_paper(journal, ending, preamble=""):
    require_tex_files("natbib.sty", "biblatex.sty")
    texdeposit.init_journal(journal.folder)
    journal.write(
        "paper.tex",
        rf"""\documentclass{{article}}{preamble}\usepackage{{texdeposit}}\texdeposit{{doi=10.5555/a, year=2026}}
        \title{{Notes}}\author{{Ann Lee}}\begin{{document}}\maketitle\cite{{{CITATION}}}{ending}\end{{document}}""",
    )


@needs_tex
@pytest.mark.usefixtures("refs")
@pytest.mark.parametrize(
    ("preamble", "ending", "folder", "printed"),
    [
        (
            "",
            r"\bibliographystyle{full --short author --add-proc}\bibliography{refs}",
            ".",
            "[Noether 06] E. Noether. Ideal Theory",
        ),
        ("", r"\bibliographystyle{plain}\bibliography{refs}", "out", "[1] Emmy Noether. Ideal Theory"),
        (r"\usepackage{natbib}", r"\bibliographystyle{plainnat}\bibliography{refs}", "out", "Noether [2006]"),
        (r"\usepackage{biblatex}\addbibresource{refs.bib}", r"\printbibliography", ".", "In: Ring Days"),
    ],
    ids=["crosstex", "outdir", "bibtex", "biber"],
)
def test_latexmk_builds_rebuilds_and_deposits(journal, preamble, ending, folder, printed):
    write_paper(journal, ending, preamble)
    flags = [f"-outdir={folder}"] * (folder != ".")
    journal.latexmk("paper", *flags)
    assert printed in " ".join(journal.pdf_text(f"{folder}/paper.pdf").split())
    idle = journal.latexmk("paper", *flags)
    assert "Run number" not in idle.stdout + idle.stderr
    journal.write("venues.xtx", VENUES.replace("Days", "Weeks"))
    journal.latexmk("paper", *flags)
    root = valid(journal / folder / "paper.crossref.xml")
    assert texts(root, "citation/@key") + texts(root, "volume_title") == [f"{CITATION}-1", "Ring Weeks"]
    assert "Ring Weeks" in texts(root, "unstructured_citation")[0]


@needs_tex
def test_a_fault_in_the_database_fails_the_build_until_it_is_mended(journal, refs):
    write_paper(journal, r"\nocite{*}\bibliographystyle{alpha --heading year --abstract -l URL}\bibliography{refs}")
    journal.write("refs.xtx", REFS.replace("= days", "= dais"))
    assert "refs.xtx:3: error: The object dais" in journal.latexmk("paper", status=12).stderr
    refs.write_text(REFS)
    journal.latexmk("paper")
    assert " ".join(journal.pdf_text().split()).count("2005 [Noe05] Emmy") == 1
    assert [text[-5:] for text in texts(valid(journal / "paper.crossref.xml"), "unstructured_citation")] == [
        "[URL]",
        "2006.",
    ]


@needs_tex
@pytest.mark.usefixtures("refs")
def test_an_authors_own_bib_is_used_and_kept(journal):
    write_paper(journal, r"\bibliographystyle{plain}\bibliography{refs}")
    bib = journal.write("refs.bib", own := f"@misc{{{CITATION}, title={{Mine}}}}")
    assert "used in place of refs.xtx" in journal.latexmk("paper").stderr
    assert (bib.read_text(), "Mine" in journal.pdf_text()) == (own, True)


@needs_tex
def test_a_build_adds_identifiers_to_the_xtx(journal, refs, crossref):
    crossref.records = [
        record(
            "10.5555/ideal",
            "Ideal theory in rings of five elements",
            year=2006,
            kind="proceedings-article",
            venue="Ring Days",
        )
    ]
    journal.write("texdeposit.toml", f"{SETTINGS}[identifiers]\non_build = true\n")
    write_paper(journal, r"\bibliographystyle{plain --link DOI}\bibliography{refs}")
    journal.latexmk("paper")
    assert refs.read_text() == REFS.replace("% checked\n", '% checked\n  doi = "10.5555/ideal",\n')
    assert texts(valid(journal / "paper.crossref.xml"), "citation/doi") == ["10.5555/ideal"]
    assert "[DOI]" in journal.pdf_text()


@needs_tex
def test_strings_pass_between_bib_and_xtx_and_uncited_faults_do_no_harm(journal, refs):
    write_paper(journal, r"\cite{last}\bibliographystyle{unsrt}\bibliography{first,refs,last}")
    journal.write("first.bib", "@string{one = {R&D Press}}")
    refs.write_text(REFS.replace("2006,", "2006, publisher = one,") + "@string{two = {Second}} @misc{bad, month=never}")
    journal.write("last.bib", "@misc{last, title = two}")
    journal.latexmk("paper")
    assert "R&D Press, May 2006. [2] Second." in " ".join(journal.pdf_text().split())


def test_ids_adds_to_an_xtx_in_place(journal, refs, crossref):
    crossref.records = [record("10.5555/inv", "Invariants", year=2005, kind="proceedings-article", venue="Ring Days")]
    for _ in range(2):
        assert journal.run("texdeposit", "ids", "refs.xtx", "--in-place").returncode == 0
        assert refs.read_text() == REFS.replace("#d}}", "#d}, doi = {10.5555/inv}}")


@pytest.mark.usefixtures("pandoc", "refs")
def test_pandoc(journal, crossref):
    journal.markdown("author: Ann Lee\nbibliography: refs.xtx", "See @talk.")
    for name in ("texdeposit-ids", "texdeposit-crossref"):
        assert "Ring Days" in journal.run("pandoc", "paper.md", "-F", name, "--citeproc", "--wrap=none").stdout
    for root in (journal.deposit("paper.md"), valid(journal / "refs.crossref.xml")):
        assert texts(root, "citation/author") + texts(root, "volume_title") == ["Noether", "Ring Days"]
