"""A LaTeX paper's build files, its source and its AST together."""

import pytest
from support import SETTINGS, names, texts, valid

from texdeposit.papers.documents import pandoc as pandoc_runner

SOURCE = r"""\documentclass{amsart}
\newcommand{\R}{\mathbb{R}}
\title[Short]{From \emph{source} $\R$}
\author{Ada Lovelace}\address{One\\ Town}
\author{Bo Chan}
\date{4 March 2025}
\begin{document}
\begin{abstract}In short \cite{k1}.\end{abstract}
\maketitle
\bibliography{refs}
\end{document}
"""


@pytest.fixture
def paper(journal):
    journal.write("paper.tex", SOURCE)
    journal.write("refs.bib", "@book{k1, title={Book}, author={A Zed}, year=2000}")
    return journal


@pytest.mark.usefixtures("pandoc")
def test_rpi_wins_the_ast_fills_and_the_bbl_gives_references(paper):
    paper.rpi()
    paper.bbl("As printed.")
    done = paper.run("pandoc", "paper.tex", "--filter", "texdeposit-crossref", "-M", "crossref-output=out.xml")
    assert done.returncode == 0, done.stderr
    for root in (paper.deposit("paper.tex"), valid(paper / "out.xml")):
        assert (texts(root, "title"), names(root)) == (["Notes"], [("Ada", "Lovelace")])
        assert texts(root, "abstract/p") + texts(root, "institution_name") == ["In short [1].", "One, Town"]
        assert texts(root, "citation/@key") + texts(root, "citation/*") == ["k1-1", "As printed."]
        assert set(texts(root, "year")) == {"2026"}


@pytest.mark.usefixtures("pandoc")
def test_command_line_outranks_the_rpi(paper):
    paper.rpi()
    paper.run("pandoc", "paper.tex", "-F", "texdeposit-crossref", "-M", "doi=10.5555/flag")
    assert texts(valid(paper / "refs.crossref.xml"), "doi_data/doi") == ["10.5555/flag"]
    assert texts(paper.deposit(metadata={"doi": "10.5555/flag"}), "doi_data/doi") == ["10.5555/flag"]


@pytest.mark.usefixtures("pandoc")
def test_source_that_only_pandoc_builds(paper):
    root = paper.deposit("paper.tex", metadata={"doi": "10.5555/a"})
    assert (texts(root, "title"), names(root)) == (["From source R"], [("Ada", "Lovelace"), ("Bo", "Chan")])
    assert texts(root, "journal_article/publication_date/*") == ["03", "04", "2025"]
    assert texts(root, "citation/@key") == ["k1"]


@pytest.mark.usefixtures("pandoc")
def test_today_is_no_date_of_publication(paper):
    paper.write("paper.tex", SOURCE.replace("4 March 2025", r"\today"))
    assert paper.deposit("paper.tex", metadata={"doi": "10.5555/a"}) is None
    assert "has no year" in paper.messages[-1]


@pytest.mark.needs("latexmk", "pdflatex", "bibtex", "pandoc")
@pytest.mark.parametrize(
    ("setting", "command"),
    [('doi_pattern = "10.5555/{job}"', ""), ("", r"\newcommand{\doi}[1]{}\doi{10.5555/paper}")],
)
def test_hook_with_no_rpi_and_no_package(paper, setting, command):
    paper.write("texdeposit.toml", SETTINGS + setting)
    paper.write(
        "paper.tex", SOURCE.replace(r"\begin{document}", command + r"\begin{document}\bibliographystyle{plain}")
    )
    paper.run("texdeposit", "init")
    paper.latexmk("paper")
    root = valid(paper / "paper.crossref.xml")
    assert texts(root, "doi_data/doi") + texts(root, "unstructured_citation") == ["10.5555/paper", "A Zed. Book. 2000."]
    assert texts(root, "abstract/p") == ["In short [1]."]


@pytest.mark.parametrize("rpi_has_abstract", [True, False])
def test_pandoc_is_sought_only_when_something_is_missing(paper, monkeypatch, rpi_has_abstract):
    monkeypatch.setenv("PATH", "")
    monkeypatch.setattr(pandoc_runner, "_bundled", lambda: None)
    paper.rpi(abstract="Given." if rpi_has_abstract else None)
    paper.bbl("As printed.")
    assert texts(paper.deposit(), "abstract/p") == ["Given."] * rpi_has_abstract
    note = "paper.tex: note: pandoc was not found to read this file. So the build files alone were used."
    assert paper.messages == [note] * (not rpi_has_abstract)


@pytest.mark.usefixtures("pandoc")
def test_source_that_pandoc_cannot_parse(paper):
    paper.write("paper.tex", SOURCE.replace(r"\maketitle", r"\maketitle\begin{itemize}\item{"))
    paper.rpi()
    paper.bbl("As printed.")
    assert texts(paper.deposit(), "title") == ["Notes"]
    [note] = paper.messages
    assert ": note: pandoc could not read this" in note


@pytest.mark.parametrize(
    ("front", "expected"),
    [
        (r"\author{A Lee}\address{X}\address{Y}\author{B Chan}\author{C Dunn}\address[C Dunn]{Z}", ["X|Y", "", "Z"]),
        (r"\author{A Lee}\author{B Chan}\affiliation{X}\author{C Dunn}\affiliation{Y}", ["X", "X", "Y"]),
        (r"\author[1,2]{A Lee}\author[2]{B Chan}\author{C Dunn}\affil[1]{X}\affil[2]{Y}\affil[3]{Z}", ["X|Y", "Y", ""]),
        (r"\author[a]{A Lee}\affiliation[a]{organization={X}, city={Y}}", ["X, Y", "", ""]),
        (r"\author{A Lee}\affiliation{\institution{X}\city{Y}}", ["X, Y", "", ""]),
        (r"\author{A Lee\inst{2} \and B Chan\inst{1,2}}\institute{X \email{a@b} \and Y}", ["Y", "X|Y", ""]),
        (r"\author{A Lee \and B Chan}\address{X}\address{Y}", ["", "", ""]),
        (r"\author{A Lee$^1$, B Chan$^2$}\address{$^1$X\\ $^2$Y}", ["X", "Y", ""]),
    ],
)
def test_addresses_go_to_their_own_authors_or_to_none(journal, front, expected):
    journal.write("paper.tex", front + r"\begin{document}")
    journal.rpi(authors=r"A Lee \and B Chan \and C Dunn")
    people = journal.deposit().iter("person_name")
    assert ["|".join(name.text for name in person.iter("institution_name")) for person in people] == expected


@pytest.mark.usefixtures("pandoc")
def test_the_filter_reads_the_source_itself_for_commands_that_pandoc_drops(paper):
    paper.write("paper.tex", SOURCE.replace(r"From \emph{source} $\R$", r"On \MF{} fonts"))
    paper.run("pandoc", "paper.tex", "-F", "texdeposit-crossref", "-M", "doi=10.5555/a")
    assert texts(valid(paper / "refs.crossref.xml"), "title") == ["On Metafont fonts"]


def test_package_values_need_a_build(paper):
    paper.write("paper.tex", SOURCE.replace(r"\date", r"\texdeposit{doi=10.5555/a}\date"))
    assert paper.deposit("paper.tex") is None
    assert "Run latexmk first" in paper.messages[0]


@pytest.mark.usefixtures("pandoc")
@pytest.mark.parametrize(
    ("year", "warning"),
    [
        (None, r"paper.tex:6: warning: This \date was taken for the date of publication"),
        ("2025", "paper.tex:10: warning: The paper has a bibliography but has not been built"),
    ],
)
def test_a_forgotten_year_and_a_missing_build_are_warned_of(paper, year, warning):
    paper.rpi(year=year, abstract="Given.")
    assert set(texts(paper.deposit(), "year")) == {"2025"}
    assert [message[: len(warning)] for message in paper.messages] == [warning]


@pytest.mark.parametrize(
    ("info", "stated", "expected"),
    [
        ("{12}{3}{March}{2024}", {"year": None}, ["03", "2024", "12", "3"]),
        ("{12}{3}{March}{2024}", {"volume": "7"}, ["2026", "7"]),
        ("{12}{3}{March}{2024}", {"volume": "12"}, ["2026", "12", "3"]),
        ("{00}{0}{Xxxx}{XXXX}", {}, []),
    ],
)
def test_the_issue_of_an_ams_class(journal, info, stated, expected):
    journal.write("paper.tex", rf"\issueinfo{info}\begin{{document}}")
    journal.rpi(**stated)
    assert texts(journal.deposit(), "journal_issue//*[not(*)]") == expected
