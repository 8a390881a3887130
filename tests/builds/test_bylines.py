"""Front matter as authors type it, built with real TeX and read from what the package recorded."""

import pytest
from support import ROOT, SETTINGS, names, texts

pytestmark = pytest.mark.needs("pdflatex")

NORTH, SOUTH = "University of Norland", "Sudbury Institute of Optics"
ID = "0000-0002-1825-0097"
ANN_AND_BO = {"Lee": [NORTH], "Chan": [SOUTH]}


def deposit(journal, front, class_name="article", preamble="", title=r"\title{Waves in cold glass}", end=r"\maketitle"):
    journal.write("texdeposit.sty", (ROOT / "tex/texdeposit.sty").read_bytes())
    journal.write(
        "paper.tex",
        f"\\documentclass{{{class_name}}}\n\\usepackage{{texdeposit}}\\texdeposit{{doi=10.5555/a, year=2026}}\n"
        f"{preamble}\n\\begin{{document}}\n{title}\n{front}\n{end}\nText.\n\\end{{document}}\n",
    )
    done = journal.run("pdflatex", "-interaction=nonstopmode", "paper.tex")
    assert done.returncode == 0, done.stdout[-3000:]
    return journal.deposit()


def affiliations(root):
    return {
        person.findtext("surname"): person.xpath(".//institution_name/text()") for person in root.iter("person_name")
    }


TIES = {
    "under the name": ("article", "", rf"\author{{Ann Lee\\ {NORTH}\\ \texttt{{a@b.org}} \and Bo Chan\\ {SOUTH}}}"),
    "in a footnote": ("article", "", rf"\author{{Ann Lee\thanks{{{NORTH}.}} \and Bo Chan\thanks{{{SOUTH}.}}}}"),
    "by raised marks": ("article", "", rf"\author{{Ann Lee$^2$ and Bo Chan$^1$\\ $^1${SOUTH}\\ $^2${NORTH}}}"),
    "by raised boxes": (
        "article",
        r"\newcommand\up[1]{\raisebox{.8ex}{\small #1}}",
        rf"\author{{Ann Lee\up{{a}} and Bo Chan\up{{b}}\\ \up{{a}}{NORTH};\\ \up{{b}}{SOUTH}}}",
    ),
    "by labels": (
        "article",
        r"\usepackage{authblk}",
        rf"\author[n]{{Ann Lee}}\author[s]{{Bo Chan}}\affil[s]{{{SOUTH}}}\affil[n]{{{NORTH}}}",
    ),
    "by number": (
        "llncs",
        "",
        rf"\author{{Ann Lee\inst{{2}} \and Bo Chan\inst{{1}}}}\institute{{{SOUTH} \and {NORTH}}}",
    ),
    "by order": ("amsart", "", rf"\author{{Ann Lee}}\address{{{NORTH}}}\author{{Bo Chan}}\address{{{SOUTH}}}"),
    "in a macro": (
        "revtex4-2",
        rf"\newcommand\north{{\affiliation{{{NORTH}}}}}",
        rf"\author{{Ann Lee}}\north\author{{Bo Chan}}\affiliation{{{SOUTH}}}",
    ),
    "after ordinals": (
        "IEEEtran",
        "",
        rf"\author{{\IEEEauthorblockN{{1\textsuperscript{{st}} Ann Lee}}\IEEEauthorblockA{{{NORTH}}}"
        rf"\and\IEEEauthorblockN{{2\textsuperscript{{nd}} Bo Chan}}\IEEEauthorblockA{{{SOUTH}}}}}",
    ),
    "in two lists": (
        "apa7",
        r"\shorttitle{Waves}",
        rf"\authorsnames[2,1]{{Ann Lee, Bo Chan}}\authorsaffiliations{{{{{SOUTH}}},{{{NORTH}}}}}",
    ),
}


@pytest.mark.parametrize("way", TIES)
def test_each_author_gets_the_own_affiliation(journal, way):
    class_name, preamble, front = TIES[way]
    root = deposit(journal, front, class_name, preamble)
    assert names(root) == [("Ann", "Lee"), ("Bo", "Chan")]
    assert affiliations(root) == ANN_AND_BO
    assert journal.messages == []


def test_one_affiliation_serves_all_authors_before_it(journal):
    front = rf"\author{{Ann Lee}}\author{{Bo Chan}}\affiliation{{{NORTH}}}\collaboration{{The GLASS Collaboration}}"
    root = deposit(journal, front, "revtex4-2")
    assert affiliations(root) == {"Lee": [NORTH], "Chan": [NORTH]}
    assert texts(root, "organization") == ["The GLASS Collaboration"]


def test_author_whom_an_address_may_also_serve_is_named(journal):
    front = rf"\author{{Ann Lee}}\address{{{NORTH}}}\author{{Cy Dunn}}\author{{Bo Chan}}\address{{{SOUTH}}}"
    assert affiliations(deposit(journal, front, "amsart")) == ANN_AND_BO | {"Dunn": []}
    [message] = journal.messages
    assert "Cy Dunn has none" in message
    root = deposit(journal, front + rf"\texdepositauthor{{Cy Dunn}}{{affiliation={SOUTH}}}", "amsart")
    assert (affiliations(root)["Dunn"], journal.messages) == ([SOUTH], [])


ORCIDS = {
    "in a link": ("", rf"\author{{Ann Lee\href{{https://orcid.org/{ID}}}{{$\circ$}}}}"),
    "in an option": (r"\renewcommand\author[2][]{\gdef\@author{#2}}", rf"\author[{ID}]{{Ann Lee}}"),
    "in a key": (r"\def\author#1[#2]{\gdef\@author{#1}}", rf"\author{{Ann Lee}}[type=editor, orcid={ID}]"),
    "in a further argument": (
        r"\renewcommand\author[5]{\gdef\@author{#1\\#2}}",
        rf"\author{{Ann Lee}}{{{NORTH}}}{{a@b.org}}{{https://orcid.org/{ID}}}{{Paid by a grant.}}",
    ),
}


@pytest.mark.parametrize("way", ORCIDS)
def test_orcid_id_is_found(journal, way):
    definition, front = ORCIDS[way]
    journal.write("house.cls", r"\LoadClass{article}" + definition)
    root = deposit(journal, front, "house", r"\usepackage{hyperref}")
    assert (names(root), texts(root, "ORCID")) == ([("Ann", "Lee")], [f"https://orcid.org/{ID}"])


def test_class_from_elsewhere_gives_the_meaning_of_its_macros(journal, monkeypatch, tmp_path_factory):
    (elsewhere := tmp_path_factory.mktemp("texmf") / "house.cls").write_text(
        r"\LoadClass{article}\newcommand\stuff{\emph{cold} glass}"
    )
    monkeypatch.setenv("TEXINPUTS", f"{elsewhere.parent}:")
    root = deposit(journal, r"\author{Ann Lee}", "house", title=r"\title{Waves in \stuff}")
    assert (texts(root, "title"), texts(root, "title/i")) == (["Waves in cold glass"], ["cold"])
    assert journal.messages == []


ODD_CLASS = r"\LoadClass{article}\newcommand\Scribe[1]{\gdef\@author{#1}}"


def test_journal_names_an_odd_command_once(journal):
    journal.write("house.cls", ODD_CLASS)
    journal.write("texdeposit.toml", SETTINGS + "[commands]\nauthor = '\\Scribe'\n")
    assert names(deposit(journal, r"\Scribe{Ann Lee \and Bo Chan}", "house")) == [("Ann", "Lee"), ("Bo", "Chan")]
    assert journal.messages == []


@pytest.mark.parametrize(
    ("typed", "split"),
    [
        ("Jan Van Damme", ("Jan", "Van Damme")),
        ("Maria De La Cruz", ("Maria", "De La Cruz")),
        ("Lee J.", ("J.", "Lee")),
        ("DUPONT Jean", ("Jean", "DUPONT")),
        ("Paulo Souza Filho", ("Paulo", "Souza Filho")),
        ("Luis Ortega y Prado", ("Luis", "Ortega y Prado")),
        ("Ana {Ruiz Prado}", ("Ana", "Ruiz Prado")),
        ("Prof. Dr. Ann Lee", ("Ann", "Lee")),
    ],
)
def test_surname_is_found_with_no_message(journal, typed, split):
    assert names(deposit(journal, rf"\author{{{typed}}}")) == [split]
    assert journal.messages == []


def test_guessed_split_gets_one_note_at_its_line(journal):
    assert names(deposit(journal, r"\author{Luis Romero Vargas}")) == [("Luis", "Romero Vargas")]
    [message] = journal.messages
    assert message.startswith("paper.tex:6: note:")


def test_running_head_settles_a_split(journal):
    root = deposit(journal, r"\author[L. Okafor Brandt]{Lena Okafor Brandt}", "amsart")
    assert (names(root), journal.messages) == ([("Lena", "Okafor Brandt")], [])


def test_keywords_are_no_part_of_the_abstract(journal):
    end = "\\maketitle\\begin{abstract}Glass moves.\n\n\\textbf{Keywords:} glass, waves\\end{abstract}"
    assert texts(deposit(journal, r"\author{Ann Lee}", end=end), "abstract/p") == ["Glass moves."]


@pytest.mark.parametrize(
    ("preamble", "front", "warned_of"),
    [
        (r"\texdeposit{title={Quite another matter}}", r"\author{Ann Lee}", "Quite another matter"),
        (r"\texdeposit{authors={Ann Lee \and Peter Unprinted}}", r"\author{Ann Lee}", "Peter Unprinted"),
        (r"\texdeposit{authors={Ann Lee}}", r"\author{Ann Lee and Robert Chan}", "Robert Chan"),
        ("", r"\author{}", "No author"),
    ],
)
def test_the_printed_page_is_the_witness(journal, preamble, front, warned_of):
    deposit(journal, front, preamble=preamble)
    assert any("warning" in message and warned_of in message for message in journal.messages), journal.messages


def test_the_witness_can_be_dismissed(journal):
    deposit(journal, r"\author{Ann Lee}", preamble=r"\texdeposit{title={Quite another matter}, compare-with-pdf=false}")
    assert journal.messages == []
