import json

import pytest
from lxml import etree
from support import markup, needs_shared, require_tex_files, texts, valid_jats

import texdeposit

BIB = r"""
@article{lee07, author = {J. U. Lee and P. J. Codella and M. Pietrzykowski}, journal = {Appl. Phys. Lett.},
  volume = {90}, pages = {053103}, year = {2007}}
@incollection{10:a, author = {van der Berg, Jr., Jean-Paul and Plato and {Ring Society} and others}, title = {Ideals},
  editor = {Emmy Noether}, booktitle = {Rings}, publisher = {Press}, address = {Erlangen}, pages = {3--9}, year = 1921,
  doi = {10.5555/a}}
@book{zed, author = {Ann Zed}, title = {Fields \& more}, publisher = {Press}, year = 1999, url = {https://example.org/z}}
"""


@pytest.fixture
def built(journal):
    journal.write("refs.bib", BIB)
    journal.write("paper.aux", "\\bibdata{refs}\n")
    items = {
        "zed": r"A. Zed, \emph{Fields} in $x^2$.",
        "lee07": r"J. U. Lee, P. J. Codella, M. Pietrzykowski: Appl. Phys. Lett. \textbf{90}, 053103 (2007)",
        "10:a": "Berg et al.",
        "letter": "A letter.",
    }
    body = "".join(f"\\bibitem{{{key}}} {text}\n" for key, text in items.items())
    journal.write("paper.bbl", f"\\begin{{thebibliography}}{{9}}\n{body}\\end{{thebibliography}}\n")


def listed(to, **options):
    result = texdeposit.reference_list("paper", to=to, **options)
    assert result.diagnostics == ()
    return result.data


def outline(element):
    return " ".join(f"{one.tag}={one.text}" if one.text else one.tag for one in element.iter() if not len(one))


@pytest.mark.usefixtures("built")
def test_springer():
    root = etree.fromstring(listed("springer"))
    assert [citation[1].tag for citation in root] == ["BibBook", "BibArticle", "BibChapter", "BibUnstructured"]
    assert outline(root[1][1]) == (
        "Initials=J. U. FamilyName=Lee Initials=P. J. FamilyName=Codella Initials=M. FamilyName=Pietrzykowski "
        "Year=2007 NoArticleTitle JournalTitle=Appl. Phys. Lett. VolumeID=90 FirstPage=053103"
    )
    assert markup(root, "Citation[2]/BibUnstructured").endswith(
        'Lett. <Emphasis Type="Bold">90</Emphasis>, 053103 (2007)'
    )
    assert outline(root[2][1]) == (
        "Initials=J.-P. FamilyName=Berg Particle=van der Suffix=Jr. NoInitials FamilyName=Plato "
        "InstitutionalAuthorName=Ring Society Etal Year=1921 ChapterTitle=Ideals Initials=E. FamilyName=Noether "
        "BookTitle=Rings PublisherName=Press PublisherLocation=Erlangen FirstPage=3 LastPage=9 Handle=10.5555/a"
    )


@needs_shared
@pytest.mark.usefixtures("built")
def test_jats():
    root = valid_jats(listed("jats"))
    assert texts(root, "ref/label") == ["1", "2", "3", "4"]
    assert texts(root, "element-citation/source") == ["Fields & more", "Appl. Phys. Lett.", "Rings"]
    assert texts(root, "ref[4]/mixed-citation") + texts(root, "collab") == ["A letter.", "Ring Society"]


@pytest.mark.usefixtures("built", "pandoc")
def test_pandoc_reads_the_csl_json(journal):
    items = json.loads(journal.write("list.json", listed("csl-json")).read_text())
    assert [item["id"] for item in items] == ["zed", "lee07", "10:a", "letter"]
    journal.markdown("bibliography: list.json", "[@10:a]")
    assert "edited by Emmy Noether" in journal.run("pandoc", "paper.md", "--citeproc", "--wrap=none").stdout


SHEET = '<stylesheet version="1.0" xmlns="http://www.w3.org/1999/XSL/Transform"><output method="text"/>{}</stylesheet>'


@pytest.mark.usefixtures("built")
def test_xslt(journal):
    journal.write(
        "years.xsl",
        SHEET.format('<template match="/"><for-each select="//year"><value-of select="."/>;</for-each></template>'),
    )
    assert journal.run("texdeposit", "refs", "paper", "--xslt", "years.xsl").stdout == "1999;2007;1921;"
    journal.write("bad.xsl", SHEET.format("<template>"))
    assert journal.run("texdeposit", "refs", "paper", "--xslt", "bad.xsl").stderr.startswith("bad.xsl:1: error:")


@pytest.mark.needs("latexmk", "biber")
@pytest.mark.parametrize(
    ("preamble", "ending", "keys"),
    [
        ("", r"\bibliographystyle{unsrt}\bibliography{refs}", ["zed", "10:a"]),
        (r"\usepackage{natbib}", r"\bibliographystyle{plainnat}\bibliography{refs}", ["10:a", "zed"]),
        (r"\usepackage[sorting=ydnt]{biblatex}\addbibresource{refs.bib}", r"\printbibliography", ["zed", "10:a"]),
    ],
)
def test_the_list_is_the_pdfs_under_any_style(journal, preamble, ending, keys):
    require_tex_files("natbib.sty", "biblatex.sty")
    journal.write("refs.bib", BIB)
    journal.write(
        "paper.tex", rf"\documentclass{{article}}{preamble}\begin{{document}}\cite{{zed,10:a}}{ending}\end{{document}}"
    )
    journal.latexmk("paper")
    assert [(item["id"], item["publisher"]) for item in json.loads(listed("csl-json"))] == [
        (key, "Press") for key in keys
    ]
