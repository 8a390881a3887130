"""texdeposit.sty leaves a paper as it was, whatever packages it loads and whatever it does to its own commands."""

import re
from pathlib import Path

import pypdfium2
import pytest
from support import ROOT

pytestmark = pytest.mark.needs("pdflatex")

OURS = "\\usepackage{texdeposit}\n"
FRONT = "\\title{Small sets}\n\\author{Ann Lee}\n"
RECORD = ("Small sets", "Ann Lee")


def read_papers():
    """By name: the class, the lines that load the packages, the rest of the preamble, and the text."""
    papers = {}
    for block in Path(__file__).with_name("other_packages.txt").read_text("utf-8").split("\n== ")[1:]:
        heading, *rows = block.strip().splitlines()
        name, class_name = heading.split()
        packages, uses, settings = zip(*((row + "|").split("|")[:3] for row in rows), strict=True)
        loading = "".join(re.sub(r"(\[.*\])?(\S+) ", r"\\usepackage\1{\2}\n", package) for package in packages)
        papers[name] = class_name, loading, "\n".join(settings), "\n\n".join(uses)
    return papers


PAPERS = read_papers()


def document(preamble, text="", class_name="article", front=FRONT):
    return (
        f"\\documentclass{{{class_name}}}\n{preamble}\n\\begin{{document}}\n{front}\\date{{Spring}}\n\\maketitle\n"
        f"\\begin{{abstract}}\nShort.\n\\end{{abstract}}\n\\section{{First}}\\label{{first}}\n{text}\n\\end{{document}}\n"
    )


def build(journal, source, engine="pdflatex"):
    """The text of each page."""
    journal.write("texdeposit.sty", (ROOT / "tex/texdeposit.sty").read_bytes())
    journal.write("paper.tex", source)
    (journal / "paper.rpi").unlink(missing_ok=True)
    done = journal.run(engine, "-interaction=nonstopmode", "-halt-on-error", "paper.tex")
    assert done.returncode == 0, done.stdout[-2000:]
    pdf = pypdfium2.PdfDocument((journal / "paper.pdf").read_bytes())
    pages = [page.get_textpage().get_text_bounded() for page in pdf]
    pdf.close()
    return pages


def check_recorded(journal, title, authors):
    """Both as calls that were heard, and in the plain lines that crossrefware reads."""
    lines = (journal / "paper.rpi").read_text("utf-8").splitlines()
    assert {f"%title={title}", f"%authors={authors}"} <= set(lines)
    for command, argument in (("title", title), ("author", authors)):
        assert any(line.startswith(f"%call={command} ") and f"{{{argument}}}" in line for line in lines), command


@pytest.mark.parametrize("name", PAPERS)
def test_packages_loaded_before_and_after_ours(journal, name):
    class_name, loading, settings, text = PAPERS[name]
    journal.write("part.tex", "A part.\n")
    journal.write("remarks.tex", "\\begin{hidden}\nUnseen.\n\\end{hidden}\n")
    journal.write("chapter.tex", "\\documentclass[paper]{subfiles}\n\\begin{document}\nA chapter.\n\\end{document}\n")
    build(journal, document(loading + settings, text, class_name))  # for the cross-references
    without = build(journal, document(loading + settings, text, class_name))
    assert "small sets" in without[0].lower()
    for preamble in (OURS + loading, loading + OURS):
        assert build(journal, document(preamble + settings, text, class_name)) == without
        check_recorded(journal, *RECORD)


# The package listens to a paper's own commands too, if their names sound like front matter.
OWN = r"""
\newcommand\authornote[1]{note #1}
\newcommand\shortaddress[2][Town]{#2 in #1}
\DeclareRobustCommand\titleword[1]{word #1}
\newcommand\emaillist[1]{\def\entry##1{(##1 at #1)}\entry{ann}}
\newcommand\keywordmaker{\def\entry##1{(##1)}\entry{key}}
\newcommand\plainlist[1]{\def\entry##1{(##1 of #1)}\entry{one}}
"""
USES = r"\authornote{a} \shortaddress{b} \titleword{c} \emaillist{d} \keywordmaker{} \plainlist{e}"
PATCHES = {
    "etoolbox": r"""
        \patchcmd\maketitle{\@maketitle}{\@maketitle Patched.}
        \pretocmd\maketitle{Before.}
        \apptocmd\maketitle{After.}
        \pretocmd\title{\gdef\early{early}}
        \pretocmd\author{\gdef\sooner{sooner}}
        \patchcmd\authornote{note}{remark}
        \pretocmd\authornote{(#1)}
        \patchcmd\authornote{note}{again}
        \apptocmd\authornote{[#1]}
        \patchcmd\emaillist{at}{near}
        \apptocmd\emaillist{.}
        \patchcmd\keywordmaker{key}{lock}
        \patchcmd\plainlist{of}{from}
    """,
    "xpatch": r"""
        \xpatchcmd\maketitle{\@maketitle}{\@maketitle Patched.}
        \xpretocmd\maketitle{Before.}
        \xapptocmd\maketitle{After.}
        \xpretocmd\title{\gdef\early{early}}
        \xpretocmd\author{\gdef\sooner{sooner}}
        \xpatchcmd\title{\gdef\@title}{\gdef\late{late}\gdef\@title}
        \xpatchcmd\shortaddress{in}{near}
        \xapptocmd\shortaddress{.}
        \xpatchcmd\titleword{word}{term}
        \xpretocmd\titleword{(#1)}
        \xpatchcmd\emaillist{at}{near}
    """,
    # A listener has the command's name and its parameters in it.
    "parameters and names": r"""
        \patchcmd\authornote{#1}{(#1)}
        \xpatchcmd\titleword{#1}{(#1)}
        \xpatchcmd\shortaddress{#2}{(#2)}
        \xpatchcmd\author{#1}{Dr #1}
        \patchcmd\emaillist{list}{roll}
        \patchcmd\maketitle{title}{title}
        \ifpatchable\authornote{author}
    """,
}


@pytest.mark.parametrize("place", ["preamble", "document"])
@pytest.mark.parametrize("class_name", ["article", "amsart"])
@pytest.mark.parametrize("kind", PATCHES)
def test_patches_work_as_they_do_without_us(journal, kind, class_name, place):
    patches = [line.strip() for line in PATCHES[kind].strip().splitlines()]
    code = "".join(f"{patch}{{\\gappto\\outcomes{{Y}}}}{{\\gappto\\outcomes{{N}}}}\n" for patch in patches)
    code = f"\\makeatletter\n{code}\\makeatother\n"
    preamble = "\\newcommand\\outcomes{}" + OWN + "\\usepackage{xpatch}\n" + (code if place == "preamble" else "")
    front = (code if place == "document" else "") + FRONT
    text = USES + r" \csuse{early} \csuse{late} \csuse{sooner} \par Outcomes: \texttt{\outcomes}"
    without = build(journal, document(preamble, text, class_name, front))
    outcomes = re.search("Outcomes: ([YN]+)", "".join(without))[1]
    assert len(outcomes) == len(patches) < 2 * outcomes.count("Y")
    assert build(journal, document(OURS + preamble, text, class_name, front)) == without
    check_recorded(journal, *RECORD)


def test_the_commands_that_define_and_read_keep_their_meanings(journal):
    commands = "def gdef edef let newcommand renewcommand providecommand newenvironment input include usepackage begin"
    meanings = "".join(f"\\texttt{{\\meaning\\{name}}}\\par\n" for name in commands.split())
    preamble = f"\\newcommand\\meanings{{\\raggedright {meanings}}}\\edef\\early{{\\meaning\\def\\meaning\\input}}"
    text = r"\texttt{\early}\par\meanings"
    assert build(journal, document(OURS + preamble, text)) == build(journal, document(preamble, text))


# Notation may have a name that sounds like front matter, and must still do its work by expansion alone.
NOTATION = r"""
\usepackage{amsmath, bm, hyperref}
\newcommand\address[1]{{a_{#1}}}
\newcommand\abstraction[1]{\mathrm{#1}}
\newcommand\instance[1]{i#1}
\newcommand\domain{example.org}
\newcommand\emailof[1]{#1@\domain}
\newcommand\titlenumber[1]{1#1}
"""
EXPANSIONS = {
    "script": r"$x_\address{1} y^\abstraction{b}$",
    "bm": r"$\bm{\address{1}} \bm{\abstraction{b}} \bm{\instance{c}}$",
    "edef": r"\edef\kept{\emailof{ann} \instance{a}}\texttt{\meaning\kept}",
    "csname": r"\label{\emailof{ann}}\csname \instance{t}\endcsname \csname \emailof{ann}\endcsname",
    "number": r"\ifnum\titlenumber{2}=12 Twelve.\fi",
    "link": r"\href{mailto:\emailof{ann}}{Write} \subsection{To \emailof{ann}}",
}


@pytest.mark.parametrize("use", EXPANSIONS)
def test_a_papers_own_commands_stay_expandable(journal, use):
    without = build(journal, document(NOTATION, EXPANSIONS[use]))
    assert build(journal, document(OURS + NOTATION, EXPANSIONS[use])) == without
    check_recorded(journal, *RECORD)


@pytest.mark.parametrize(
    "engine", [pytest.param(name, marks=pytest.mark.needs(name)) for name in ("lualatex", "xelatex")]
)
def test_unicode_engines_record_letters_beyond_ascii(journal, engine):
    title, authors = "Über Erdős–Rényi", r"Łucja Żółć \and Nguyễn Ánh"
    front = f"\\title{{{title}}}\n\\author{{{authors}}}\n"
    pages = build(journal, document(OURS + r"\usepackage{fontspec}", front=front), engine)
    assert title in pages[0]
    check_recorded(journal, title, authors)
