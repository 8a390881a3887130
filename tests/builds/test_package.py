"""texdeposit.sty, with real TeX."""

import re

import pytest
from support import CFG, ROOT, names, require_tex_files, texts

pytestmark = pytest.mark.needs("pdflatex", "pdftotext")

TITLE = r"\title{On \emph{caf\'e} sets\thanks{Paid for.}}"
ABSTRACT = "\\begin{abstract} % a remark\nShort \\verb|%x| text.\n\nMore.\n\\end{abstract}"
PLAIN_ABSTRACT = "\\begin{abstract}\nShort \\%x text.\n\nMore.\n\\end{abstract}"
ONE_COMMAND = r"\author{Ann Lee\thanks{Here, and there.} \and Bo van Chan}"
REPEATED = r"\author{Ann Lee}\author{Bo van Chan}"
# The preamble after our package, and the front matter.
CLASSES = {
    "article": (TITLE + ONE_COMMAND, r"\maketitle" + ABSTRACT),
    "scrartcl": (r"\author{Overwritten Name}" + TITLE + ONE_COMMAND, r"\maketitle" + ABSTRACT),
    "memoir": (TITLE + ONE_COMMAND, r"\maketitle" + ABSTRACT),
    "amsart": (
        "",
        r"\title[Short]{On \emph{caf\'e} sets}\author[A. Lee]{Ann Lee}\author{Bo van Chan}" + ABSTRACT + r"\maketitle",
    ),
    "elsarticle": (
        "",
        r"\begin{frontmatter}\title{On \emph{caf\'e} sets}\author[a]{Ann Lee\corref{c}}\author[a]{Bo van Chan}"
        r"\cortext[c]{Write.}\address[a]{Here}" + ABSTRACT + r"\end{frontmatter}",
    ),
    "llncs": ("", TITLE + r"\author{Ann Lee\inst{1} \and Bo van Chan\inst{1}}\institute{Here}\maketitle" + ABSTRACT),
    "revtex4-2": (
        "",
        r"\title{On \emph{caf\'e} sets}" + REPEATED + r"\affiliation{Here}" + PLAIN_ABSTRACT + r"\maketitle",
    ),
    "IEEEtran": ("", TITLE + r"\author{Ann~Lee and~Bo~van~Chan\thanks{Here.}}\maketitle" + ABSTRACT),
}
STATED = r"\texdeposit{doi=10.5555/a_b, year=2026}"


def document(class_name, preamble, front, ours=r"\usepackage{texdeposit}" + STATED):
    return (
        f"\\documentclass{{{class_name}}}{ours}\n{preamble}\n\\begin{{document}}\\setcounter{{page}}{{7}}\n"
        f"{front}\nFirst page.\\clearpage Second page.\n\\end{{document}}\n"
    )


def build(journal, source, engine="pdflatex", *flags):
    journal.write("texdeposit.sty", (ROOT / "tex/texdeposit.sty").read_bytes())
    journal.write("paper.tex", source)
    for _ in range(2):
        done = journal.run(engine, "-interaction=nonstopmode", *flags, "paper.tex")
        assert done.returncode == 0, done.stdout[-3000:]


def words_on_the_page(journal):
    return re.findall("<word.*", journal.pdf_text("paper.pdf", "-bbox"))


def check_recorded_and_unchanged(journal, class_name, preamble, front, engine="pdflatex"):
    build(journal, document(class_name, preamble, front, ours=""), engine)
    without = words_on_the_page(journal)
    build(journal, document(class_name, preamble, front), engine)
    assert words_on_the_page(journal) == without != []
    root = journal.deposit()
    assert journal.messages == []
    assert (texts(root, "title"), texts(root, "title/i")) == (["On café sets"], ["café"])
    assert names(root) == [("Ann", "Lee"), ("Bo", "van Chan")]
    assert texts(root, "abstract/p") == ["Short %x text.", "More."]
    assert texts(root, "doi") == ["10.5555/a_b"]
    return root


@pytest.mark.parametrize("hyperref", ["", r"\usepackage[pdfusetitle]{hyperref}"], ids=["plain", "hyperref"])
@pytest.mark.parametrize("class_name", CLASSES)
def test_classes(journal, class_name, hyperref):
    require_tex_files(f"{class_name}.cls", "hyperref.sty")
    preamble, front = CLASSES[class_name]
    if class_name == "elsarticle":  # which cannot bear that option
        hyperref = hyperref.replace("pdfusetitle", "")
    root = check_recorded_and_unchanged(journal, class_name, hyperref + preamble, front)
    first, last = map(int, texts(root, "pages/*"))
    assert last == first + 1


@pytest.mark.parametrize(
    "engine", [pytest.param(name, marks=pytest.mark.needs(name)) for name in ("pdflatex", "lualatex", "xelatex")]
)
@pytest.mark.parametrize("class_name", ["article", "amsart"])
def test_engines_with_utf8_text(journal, engine, class_name):
    preamble, front = (part.replace(r"\'e", "é") for part in CLASSES[class_name])
    root = check_recorded_and_unchanged(journal, class_name, r"\usepackage{hyperref}" + preamble, front, engine)
    assert texts(root, "pages/*") == ["7", "8"]


def test_package_that_redefines_author_later(journal):
    require_tex_files("authblk.sty")
    preamble = r"\usepackage{authblk}" + TITLE + r"\author[1]{Ann Lee}\author[1]{Bo van Chan}\affil[1]{Here}"
    check_recorded_and_unchanged(journal, "article", preamble, r"\maketitle" + ABSTRACT)


def test_title_and_author_given_before_the_package(journal):
    build(
        journal, document("article", "", r"\maketitle", ours=TITLE + ONE_COMMAND + r"\usepackage{texdeposit}" + STATED)
    )
    root = journal.deposit()
    assert (texts(root, "title"), names(root)) == (["On café sets"], [("Ann", "Lee"), ("Bo", "van Chan")])


def test_abstract_as_a_command_or_from_another_file(journal):
    journal.write("abstract.tex", "From a file.")
    journal.write("front.tex", "\n\\begin{abstract}\\input{abstract}\\end{abstract}")
    build(journal, document("article", TITLE, r"\input{front}"))
    assert texts(journal.deposit(), "abstract/p") == ["From a file."]
    build(journal, document("article", TITLE + r"\renewcommand\abstract[1]{#1}", r"\abstract{One.\par Two.}"))
    assert texts(journal.deposit(), "abstract/p") == ["One.", "Two."]


def test_every_key(journal):
    keys = r"""
    \newcommand\thevolume{12}
    \texdeposit{
      doi = 10.5555/v\thevolume, url = {https://example.org/~a/b_c\%20d?e=1&f#g}, pdf-url = https://example.org/a.pdf,
      volume = \thevolume, issue = 3, article-number = e5, year = 2025, month = 12, published = 2026-01-02,
      accepted = {March 4, 2025}, licence = CC-BY-4.0, language = german, keywords = {a, b},
      publication-type = abstract_only, title = {Stated, with $x$}, subtitle = Under, abstract = {One. \par Two.},
      authors = {Gabriel Garc\'ia M\'arquez \and The Team}, compare-with-pdf = false,
    }
    \texdepositauthor{Gabriel Garc\'ia M\'arquez}{family = Garc\'ia M\'arquez, suffix = Jr.,
      roles = {software, validation},
      orcid = 0000-0002-1825-0097, affiliation = {One, Two}, ror = 05gq02987, affiliation = Three}
    \texdepositauthor{2}{organization}
    \texdepositfunder{A \& B}{doi = 10.13039/100000001, grant = X-1, grant = X-2}
    \texdepositrelation{hasPreprint}{arXiv:2301.01234}"""
    build(journal, document("article", TITLE + ONE_COMMAND + keys, r"\maketitle" + ABSTRACT))
    root = journal.deposit(schema="5.5.0", strict=True)
    assert [element.text for element in root.find(".//journal_article").iter() if (element.text or "").strip()] == [
        *("Stated, with ", "x", "Under", "Gabriel", "García Márquez", "Jr.", "One, Two", "https://ror.org/05gq02987"),
        *("Three", "https://orcid.org/0000-0002-1825-0097", "The Team", "One.", "Two."),
        *("12", "2025", "01", "02", "2026", "03", "04", "2025", "e5"),
        *("A & B", "https://doi.org/10.13039/100000001", "X-1", "X-2", "https://creativecommons.org/licenses/by/4.0/"),
        *("2301.01234", "10.5555/v12", "https://example.org/~a/b_c%20d?e=1&f#g"),
        *["https://example.org/a.pdf"] * 2,
    ]
    assert texts(root, "role/@type") == ["software", "validation"]
    assert texts(root, "journal_article/@*") == ["abstract_only", "de"]
    assert texts(root, "journal_issue/*[position() > 1]//text()[normalize-space()]") == ["12", "3"]


def test_unknown_key_is_a_tex_error(journal):
    with pytest.raises(AssertionError, match="The key 'dio' is unknown"):
        build(journal, document("article", r"\texdeposit{dio=1}", ""))


def test_language_is_picked_up_only_from_babel(journal):
    build(journal, document("article", TITLE, ""))
    assert texts(journal.deposit(), "@language") == []
    build(journal, document("article", r"\usepackage[british]{babel}" + TITLE, ""))
    assert texts(journal.deposit(), "@language") == ["en"]


@pytest.mark.parametrize("engine", ["pdflatex", pytest.param("xelatex", marks=pytest.mark.needs("xelatex"))])
@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "latin-1"])
def test_hand_made_rpi_is_never_touched_and_outranks_what_is_picked_up(journal, encoding, engine):
    hand_made = "%title=Café\n%doi=10.5555/outranked\n%volume=4\n".encode(encoding)
    journal.write("paper.rpi", hand_made)
    build(journal, document("article", TITLE + ONE_COMMAND, r"\maketitle"), engine)
    assert (journal / "paper.rpi").read_bytes() == hand_made
    root = journal.deposit()
    assert texts(root, "title") + texts(root, "doi") + texts(root, "surname") == [
        "Café",
        "10.5555/a_b",
        "Lee",
        "van Chan",
    ]


def test_lines_added_to_our_rpi_are_kept(journal):
    build(journal, document("article", TITLE, ""))
    journal.write("paper.rpi", (journal / "paper.rpi").read_text() + "%volume=44\n")
    build(journal, document("article", r"\title{Later}", ""))
    root = journal.deposit()
    assert texts(root, "title") + texts(root, "volume") == ["Later", "44"]


def test_supplement_with_its_own_title_is_not_the_article(journal):
    require_tex_files("titling.sty")
    supplement = "\\maketitle\n" + r"\clearpage\renewcommand\thepage{S1}\title{Supplement}\author{Cy Dunn}\maketitle"
    build(journal, document("article", r"\usepackage{titling}" + TITLE + ONE_COMMAND, supplement))
    root = journal.deposit()
    assert texts(root, "title") + texts(root, "surname") + texts(root, "pages/*") == [
        "On café sets",
        "Lee",
        "van Chan",
        "7",
        "7",
    ]


@pytest.mark.parametrize(
    ("definition", "use"),
    [("{some words}", r"\MakeUppercase{\subtitle}"), (r"[1]{\textbf{#1}}", r"\subtitle{SOME WORDS}")],
)
def test_papers_own_subtitle_command_is_left_alone(journal, definition, use):
    build(journal, document("article", TITLE + r"\newcommand\subtitle" + definition, use))
    assert "SOME WORDS" in journal.pdf_text()
    assert texts(journal.deposit(), "subtitle") == []


def test_classs_subtitle_and_macros_defined_just_before_the_abstract(journal):
    front = "\\maketitle\\newcommand\\late{Late}\n\\begin{abstract}\\late\\end{abstract}"
    build(journal, document("scrartcl", TITLE + r"\subtitle{Under}", front))
    root = journal.deposit()
    assert texts(root, "subtitle") + texts(root, "abstract/p") == ["Under", "Late"]


def test_abstract_that_cannot_be_found_is_reported(journal):
    wrapper = r"\newenvironment{mine}{\begin{abstract}}{\end{abstract}}"
    build(journal, document("article", TITLE + ONE_COMMAND + wrapper, r"\begin{mine}Text\end{mine}"))
    journal.deposit()
    assert "abstract could not be found" in journal.messages[0]


def test_unknown_class_that_leaves_its_rpi_open(journal):
    writes = r"\newwrite\own\AtBeginDocument{\immediate\openout\own=\jobname.rpi "
    writes += r"\immediate\write\own{\@percentchar title=Own}}"
    journal.write("own.cls", r"\LoadClass{article}" + writes)
    build(journal, document("own", TITLE, ""))
    assert texts(journal.deposit(), "title") == ["Own"]
    build(journal, document("article", TITLE, ""))
    assert texts(journal.deposit(), "title") == ["On café sets"]


def test_crossrefware_reads_our_rpi(journal):
    require_tex_files("ltx2crossrefxml.cfg")
    script = journal.run("kpsewhich", "-format=texmfscripts", "ltx2crossrefxml.pl").stdout.strip()
    stated = r"\texdeposit{url=https://example.org/p, volume=1, issue=2}\texdepositauthor{Lee}{affiliation=Here}"
    authors = r"\author{Ann Lee\thanks{x}\\ Here \and Bo van Chan\\ There}"
    build(journal, document("article", TITLE + authors + stated, r"\maketitle" + ABSTRACT))
    journal.write("journal.cfg", CFG)
    done = journal.run("perl", script, "-c", "./journal.cfg", "paper.tex")
    assert done.returncode == 0, done.stderr
    assert re.findall("<(?:surname|first_page|last_page|doi)>(.*?)<", done.stdout) == [
        "Lee",
        "van Chan",
        "7",
        "8",
        "10.5555/a_b",
    ]
    assert "Paid for" not in done.stdout


@pytest.mark.parametrize("has_hand_made_rpi", [False, True])
def test_files_that_other_packages_finish_last_are_whole(journal, has_hand_made_rpi):
    if has_hand_made_rpi:
        journal.rpi()
    build(journal, document("article", r"\usepackage{biblatex}" + TITLE + ONE_COMMAND, r"\maketitle\cite{one}"))
    assert (journal / "paper.bcf").read_text().rstrip().endswith("</bcf:controlfile>")
    assert (journal / "paper.run.xml").read_text().rstrip().endswith("</requests>")


@pytest.mark.parametrize("class_name", CLASSES)
def test_aux_file_is_as_without_the_package(journal, class_name):
    written = []
    for ours in ("", r"\usepackage{texdeposit}"):
        build(journal, document(class_name, *CLASSES[class_name], ours=ours))
        written.append((journal / "paper.aux").read_text())
    assert written[0] == written[1]
