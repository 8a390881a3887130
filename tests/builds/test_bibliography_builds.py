"""Real builds: the deposit has the PDF's references, in the PDF's order."""

import re
import unicodedata

import pytest
from support import names, require_tex_files, texts, valid

pytestmark = pytest.mark.needs("latexmk", "pdflatex", "bibtex", "pdftotext")

REFS = r"""
@string{jex = "J. Examples"}
@article{zed, author = {Zed, Ann and van der M{\"u}ller, Bo and Chan, Jr., Cy}, title = {Alpacas in {$L^2$}},
  journal = jex, volume = 3, number = 2, pages = {1--10}, year = 1999, doi = {10.1000/a-b}, keywords = {last}}
@article{zed2, author = {Zed, Ann and van der M{\"u}ller, Bo and Chan, Jr., Cy}, title = {Badgers},
  journal = jex # { II}, volume = 4, pages = {7--8}, year = 2000}
@incollection{abel, author = {Abel, Di}, title = {Camels}, crossref = {whole}, pages = {3--4}}
@phdthesis{moor, author = {Moor, Ed}, title = {Dingoes}, school = {Example University}, year = 2001,
  url = {https://doi.org/10.1000/thesis}}
@misc{unused, title = {Emus}}
@book{whole, editor = {Fox, Flo}, title = {Beasts}, booktitle = {Beasts}, publisher = {Press}, year = 2002}
"""
ANIMALS = "Alpacas|Badgers|Camels|Dingoes|Emus"
OURS = r"\usepackage{texdeposit}\texdeposit{doi=10.5555/paper, year=2026}"
CITED = r"\cite{moor} \cite{zed2} \cite{abel} \cite{zed}"


def build(journal, preamble, ending, class_name="article", front=r"\maketitle", cited=CITED):
    packages = set(re.findall(r"package[^{]*\{(\w+)", preamble)) - {"texdeposit"}
    require_tex_files(f"{class_name}.cls", *(f"{name}.sty" for name in packages))
    require_tex_files(*(f"{name}.bst" for name in re.findall(r"style\{(.*?)\}", ending)))
    journal.write("refs.bib", REFS)
    journal.write("end.tex", ending)
    journal.write(
        "paper.tex",
        f"\\documentclass{{{class_name}}}\n\\title{{Title}}\\author{{Ann Lee}}\n{preamble}\n"
        f"\\begin{{document}}\n{front}\n{cited}\n\\include{{end}}\n\\end{{document}}\n",
    )
    journal.run("texdeposit", "init")
    done = journal.latexmk("paper")
    assert ": warning: " not in done.stderr
    root = valid(journal / "paper.crossref.xml")
    in_deposit = re.findall(ANIMALS, " ".join(texts(root, "unstructured_citation")))
    assert in_deposit == re.findall(ANIMALS, journal.pdf_text("paper.pdf", "-raw"))
    assert len(in_deposit) == 4
    assert sorted(texts(root, "citation/doi")) == ["10.1000/a-b", "10.1000/thesis"]
    assert texts(root, "citation[starts-with(@key, 'zed2')]/*[not(self::unstructured_citation)]") == [
        *("J. Examples II", "Zed", "4", "7", "2000", "Badgers")
    ]
    return root


def letters(text):
    return "".join(filter(str.isalnum, unicodedata.normalize("NFKD", text))).lower()


def bibtex(style):
    return rf"\bibliographystyle{{{style}}}\bibliography{{refs}}"


@pytest.mark.parametrize(
    ("preamble", "style"),
    [
        ("", "plain"),
        ("", "unsrt"),
        ("", "alpha"),
        (r"\usepackage{natbib}\usepackage{url}", "plainnat"),
        (r"\usepackage[numbers]{natbib}\usepackage{hyperref}", "elsarticle-num"),
        (r"\usepackage[numbers]{natbib}\usepackage{hyperref}", "ACM-Reference-Format"),
        (r"\usepackage{apacite}", "apacite"),
        (r"\usepackage{url}", "splncs04"),
    ],
)
def test_bibtex_styles_give_the_printed_text(journal, preamble, style):
    root = build(journal, preamble + OURS, bibtex(style))
    page = letters(journal.pdf_text("paper.pdf", "-raw"))
    for text in texts(root, "unstructured_citation"):
        assert letters(text) in page


@pytest.mark.parametrize("style", ["amsplain", "siam", "IEEEtranS"])
def test_styles_that_print_a_rule_for_repeated_authors(journal, style):
    root = build(journal, r"\usepackage{url}" + OURS, bibtex(style), "amsart")
    first, second = (text for text in texts(root, "unstructured_citation") if re.search("Alpacas|Badgers", text))
    assert first.partition("Alpacas")[0] == second.partition("Badgers")[0]
    assert "Müller" in second


@pytest.mark.parametrize(
    ("options", "ending"),
    [
        pytest.param("", r"\printbibliography", marks=pytest.mark.needs("biber")),
        pytest.param(
            "sorting=none",
            r"\printbibliography[notkeyword=last]\printbibliography[keyword=last]",
            marks=pytest.mark.needs("biber"),
        ),
        pytest.param(
            "style=authoryear", r"\newrefcontext[sorting=ydnt]\printbibliography", marks=pytest.mark.needs("biber")
        ),
        ("backend=bibtex", r"\printbibliography"),
    ],
)
def test_biblatex(journal, options, ending):
    root = build(journal, rf"\usepackage[{options}]{{biblatex}}\addbibresource{{refs.bib}}" + OURS, ending)
    if not options:
        page = letters(journal.pdf_text("paper.pdf", "-raw"))
        assert all(letters(text) in page for text in texts(root, "unstructured_citation"))


@pytest.mark.needs("biber")
def test_biblatex_set_gives_each_of_its_works(journal):
    journal.write("sets.bib", "@set{both, entryset={zed,moor}}")
    preamble = r"\usepackage{biblatex}\addbibresource{refs.bib}\addbibresource{sets.bib}" + OURS
    build(journal, preamble, r"\printbibliography", cited=r"\cite{both,zed2,abel}")


def test_amsrefs(journal):
    root = build(journal, r"\usepackage{amsrefs}" + OURS, r"\bibliography{refs}", "amsart")
    assert "Ann Zed, Bo van der Müller, and Cy Chan Jr., Badgers, J. Examples II 4 (2000), 7–8." in texts(
        root, "unstructured_citation"
    )


NUMBERS = r"\volumenumber{9}\issuenumber{2}\publicationyear{2026}\papernumber{5}\doinumber{10.5555/class}\startpage{11}"


@pytest.mark.parametrize("ours", ["", r"\usepackage{texdeposit}\texdeposit{license=CC0}"], ids=["alone", "with ours"])
@pytest.mark.parametrize(
    ("class_name", "style"), [("aomart", "aomplain"), ("resphilosophica", "resphilosophica"), ("afparticle", "apacite")]
)
def test_classes_that_write_their_own_rpi(journal, class_name, style, ours):
    require_tex_files(f"{class_name}.cls")
    front = "\\begin{abstract}\nIn short.\n\\end{abstract}\\maketitle"
    preamble = NUMBERS + ours
    ending = r"\bibliography{refs}" if class_name == "resphilosophica" else bibtex(style)
    if class_name == "aomart":
        preamble += r"\givenname{Ann}\surname{Lee}\fulladdress{Here}\orcid{0000-0002-1825-0097}\keyword{a}"
        front += r"\funding{Fund}{G-1}"
    root = build(journal, preamble, ending, class_name, front)
    assert (texts(root, "title"), names(root)) == (["Title"], [("Ann", "Lee")])
    assert texts(root, "doi_data/*") == ["10.5555/class", "https://example.org/class"]
    assert texts(root, "journal_article/pages/*") == ["11", str(10 + journal.pdf_text().count("\f"))]
    assert len(texts(root, "license_ref")) == bool(ours)
    assert texts(root, "abstract/p") == ["In short."]
    if class_name == "aomart":
        assert texts(root, "institution_name") + texts(root, "assertion/assertion") == ["Here", "Fund", "G-1"]
    rpi = (journal / "paper.rpi").read_text()
    assert rpi.count("%title=") == 1
    assert ("\\articleentry" in rpi) == (class_name != "aomart")
    journal.latexmk("-c", "paper")
    assert (journal / "paper.rpi").exists() == (not ours)  # nothing in a class's own file shows that no person made it


def test_database_in_the_tex_tree(journal):
    require_tex_files("xampl.bib")
    journal.rpi()
    journal.write("paper.aux", "\\citation{*}\n\\bibstyle{plain}\n\\bibdata{xampl}\n")
    journal.run("bibtex", "paper")
    root = journal.deposit()
    assert len(texts(root, "citation[@type]")) == (journal / "paper.bbl").read_text().count("\\bibitem") > 30
    assert not re.search(r"[\\{}$]", "".join(texts(root, "citation")))
