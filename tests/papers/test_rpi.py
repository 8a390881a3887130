"""From an .rpi file to the article's part of a deposit."""

import pytest
from support import SETTINGS, markup, names, texts


def test_core_fields(journal):
    journal.rpi(
        "\\relax\n% title=a remark\n",
        title=r"A Paper:\\ \emph  {A Template}",
        volume="90",
        issue="1--2",
        startpage="3",
        endpage="14",
        paperUrl="https://example.org/p?a=1&b=2",
    )
    root = journal.deposit()
    assert markup(root, "title") == "A Paper: <i>A Template</i>"
    assert texts(root, "journal_issue//*[not(*)]") == ["2026", "90", "1-2"]
    assert texts(root, "pages/*") == ["3", "14"]
    assert texts(root, "doi_data/*") == ["10.5555/notes", "https://example.org/p?a=1&b=2"]
    assert len(root.findtext("head/timestamp")) == 14
    assert journal.messages == []


def test_three_name_forms_and_directives(journal):
    journal.rpi(
        authors=r"|organization|\LaTeX\ Project Team \and A.~U. Th{\o }r | orcid = 0000-0002-1825-0097 ||"
        r"\and van Gogh, Vincent\and de Witt, Jr., Bryce \and Sukarno \and Gabriel {Garc\'ia M\'arquez}|"
    )
    root = journal.deposit()
    assert texts(root, "organization") == ["LaTeX Project Team"]
    assert names(root) == [
        ("A. U.", "Thør"),
        ("Vincent", "van Gogh"),
        ("Bryce", "de Witt"),
        ("", "Sukarno"),
        ("Gabriel", "García Márquez"),
    ]
    assert texts(root, "suffix") == ["Jr."]
    assert texts(root, "person_name[1]/ORCID") == ["https://orcid.org/0000-0002-1825-0097"]
    assert texts(root, "contributors/*/@sequence") == ["first"] + ["additional"] * 5


@pytest.mark.parametrize(
    "printed",
    [
        r"Ann Lee$^{1,2}$, Bo Chan$^*$ and Cy Dunn\textsuperscript{a}",
        r"Ann Lee\inst{1}\orcidID{0} \and Bo Chan\footnote{x \and y} \And \textbf{Cy Dunn}$\dagger$",
        r"{Ann Lee}\thanks{x} \and {Bo Chan, Cy Dunn}$^1$",
        r"Ann Lee, Member, IEEE, Bo Chan,\\ Cy Dunn",
        r"Ann Lee \hspace{1cm} Bo Chan $\cdot$ Cy Dunn",
        r"{\bf Ann Lee} \quad Bo Chan\thanks[1]{x}, \\ and Cy~Dunn*",
        r"\IEEEauthorblockN{Ann Lee and Bo Chan}\IEEEauthorblockA{Uni\\ Town}\and\IEEEauthorblockN{Cy Dunn}",
    ],
)
def test_authors_as_classes_print_them(journal, printed):
    journal.rpi(f"%authors.printed={printed}\n")
    assert names(journal.deposit()) == [("Ann", "Lee"), ("Bo", "Chan"), ("Cy", "Dunn")]
    assert journal.messages == []


@pytest.mark.parametrize(
    ("printed", "message"),
    [
        ("Lee \\& Chan", "cannot be told apart"),
        (r"Ann Lee\\ Zorv Chan", 'warning: "Zorv Chan" stands among'),
        ("Ann Lee1", "does not look like a name"),
        (r"\thanks{Nobody}", "names no author"),
    ],
)
def test_doubtful_author_lists_are_reported(journal, printed, message):
    journal.rpi(f"%authors.printed={printed}\n")
    assert (journal.deposit() is None) == ("apart" in message)
    assert [message in found for found in journal.messages] == [True]


@pytest.mark.parametrize("rest", [r"\\ Some University", ", Some University", " (Some University)"])
def test_address_among_the_authors_is_an_affiliation(journal, rest):
    journal.rpi(f"%authors.printed=Ann Lee{rest}\n")
    root = journal.deposit(strict=True)
    assert (names(root), texts(root, "institution_name")) == ([("Ann", "Lee")], ["Some University"])


def test_names_parted_by_commas_in_a_hand_made_list_are_refused(journal):
    journal.rpi(authors="Ann Lee, Bo Chan, Cy Dunn")
    assert journal.deposit() is None
    assert "cannot be told apart" in journal.messages[0]


def test_tilde_as_classes_write_it_in_a_url(journal):
    journal.rpi(paperUrl=r"https://example.org/a\nonbreakingspace b")
    assert texts(journal.deposit(), "resource") == ["https://example.org/a~b"]


@pytest.mark.parametrize(
    ("stated", "attribute"), [(None, ["full_text"]), ("abstract_only", ["abstract_only"]), ("omit", [])]
)
def test_publication_type(journal, stated, attribute):
    journal.rpi(publicationType=stated)
    assert texts(journal.deposit(), "@publication_type") == attribute


def test_res_philosophica_needs_no_url(journal):
    journal.write("texdeposit.toml", SETTINGS.replace("Journal of Tests", "Res Philosophica").replace("url_", "#"))
    journal.rpi()
    [url] = texts(journal.deposit(), "resource")
    assert url.startswith("http://www.pdcnet.org/oom/service?")
    assert "&rft.DOI=10.5555/notes&" in url


def test_bibliography_inside_the_rpi(journal):
    journal.rpi("\\begin{thebibliography}{9}\n\\bibitem{a} One.\n\\bibitem{} Two.\n\\end{thebibliography}\n")
    root = journal.deposit()
    assert texts(root, "citation/@key") == ["a-1", "2"]
    assert texts(root, "unstructured_citation") == ["One.", "Two."]


def test_titles_keep_styles_and_maths(journal):
    journal.rpi(title=r"\emph{E. \textbf{coli}} in H$_2$O, 2\textsuperscript{nd}, $x^2<1$")
    assert markup(journal.deposit(), "title") == (
        "<i>E. <b>coli</b></i> in H<sub>2</sub>O, 2<sup>nd</sup>, "
        "<math><mrow><msup><mi>x</mi><mn>2</mn></msup><mo>&lt;</mo><mn>1</mn></mrow></math>"
    )


def test_title_wholly_in_one_style_gains_no_spaces(journal):
    journal.rpi(title=r"\emph{\textbf{$x$}}")
    assert markup(journal.deposit(), "title") == "<i><b><math><mi>x</mi></math></b></i>"


def test_rpi_as_xml(journal):
    title = r"<tt>\x</tt> &amp; <mml:math><mml:msup><mml:mi>x</mml:mi><mml:mn>2</mml:mn></mml:msup></mml:math> --"
    journal.rpi(title=title, authors=r"&#xc9;ric de&#xa0;Souza \and A &amp; B|organization")
    root = journal.deposit(rpi_is_xml=True)
    assert markup(root, "title") == title.replace("mml:", "")
    assert names(root) == [("Éric", "de Souza")]
    assert texts(root, "organization") == ["A & B"]


@pytest.mark.parametrize("title", ["<i>open", "A & B", "&undefined;"])
def test_bad_xml_is_one_error_at_its_line(journal, title):
    journal.rpi(title=title)
    assert journal.deposit(rpi_is_xml=True) is None
    [message] = journal.messages
    assert message.startswith("paper.rpi:2: error: This value is not well-formed XML")


AOMART = (
    r"""%authors.information={author=Jean Le Rond;givenname=Jean;surname=Le Rond;fulladdress=Maths; Room 2\\ Paris;"""
)
AOMART += (
    r"""email=j@example.org;orcid=0000-0002-1825-0097;\and author=C\nonbreakingspace Dunn;\and contributor=Eve Fox;"""
)
AOMART += r"""role=with an appendix by;}
%arxiv=2301.01234
%keywords=a, b
%abstract=<begin abstract french>Un. \par Deux.<end abstract french><begin abstract english>One.<end abstract english>
%articlelanguage=french
%sponsor=Trust, Inc, grantid=A-1, B-2
%sponsor=Fund, grantid=
"""


def test_what_aomart_writes(journal):
    journal.rpi(AOMART)
    root = journal.deposit()
    assert names(root) == [("Jean", "Le Rond"), ("C", "Dunn")]
    assert texts(root, "institution_name") == ["Maths; Room 2, Paris"]
    assert texts(root, "ORCID") == ["https://orcid.org/0000-0002-1825-0097"]
    assert texts(root, "abstract/@xml:lang") == ["fr", "en"]
    assert texts(root, "abstract/p") == ["Un.", "Deux.", "One."]
    assert texts(root, "journal_article/@language") == ["fr"]
    assert texts(root, "assertion/assertion") == ["Trust, Inc", "A-1", "B-2", "Fund"]
    assert texts(root, "intra_work_relation[@relationship-type='hasPreprint']") == ["2301.01234"]
    assert "Eve Fox is credited beside the authors" in journal.messages[0]
    assert texts(journal.deposit(schema="5.5.0"), "person_name[@contributor_role='other']/surname") == ["Fox"]


def test_text_as_tex_writes_it(journal):
    journal.rpi(
        title=r"Stra\T1\ss e \IeC {\'e} ^^c3^^a9 \protect \LaTeX  \protect \unhbox \voidb@x \protect \penalty \@M \ {}x"
    )
    assert texts(journal.deposit(), "title") == ["Straße é é LaTeX x"]


def test_credit_roles_need_schema_5_5(journal):
    journal.rpi("%author=Lovelace\n%author.roles=Software, Writing -- review \\& editing\n")
    assert texts(journal.deposit(), "role") == []
    assert "--schema 5.5.0" in journal.messages[0]
    assert texts(journal.deposit(schema="5.5.0"), "role/@type") == ["software", "writing-review-editing"]


def test_article_number_dates_and_relations(journal):
    more = "%relation=is-supplemented-by https://doi.org/10.5555/data\n%relation=hasReview https://example.org/r\n"
    journal.rpi(more, articleNumber="e12", published="2 March 2026", accepted="2025-12", month="June")
    root = journal.deposit()
    assert texts(root, "item_number[@item_number_type='article_number']") == ["e12"]
    assert texts(root, "publication_date[@media_type='print']/*") == ["06", "2026"]
    assert texts(root, "publication_date[@media_type='online']/*") == ["03", "02", "2026"]
    assert texts(root, "acceptance_date/*") == ["12", "2025"]
    assert texts(root, "inter_work_relation/@*") == ["isSupplementedBy", "doi", "hasReview", "uri"]


def test_one_run_reports_every_fault_at_its_line(journal):
    journal.rpi(title="", year="soon", doi="10.5/x", paperUrl="example.org")
    journal.rpi(name="second", authors="Ann Lee|Bo Chan")
    assert journal.deposit("paper", "second", "third") is None
    places = sorted(message.partition(": error: ")[0] for message in journal.messages)
    assert places == ["paper.rpi:2", "paper.rpi:3", "paper.rpi:4", "paper.rpi:5", "second.rpi:1", "third"]


@pytest.mark.parametrize(
    ("lines", "absent"),
    [
        ("%authors=Ada Lovelace|orcid=123", "ORCID"),
        ("%authors=|organization|The Team|orcid=0000-0002-1825-0097", "ORCID"),
        ("%author=Lovelace\n%author.ror=05gq02988", "affiliations"),
        ("%author=Babbage\n%author.orcid=0000-0002-1825-0097", "ORCID"),
        ("%license=free", "license_ref"),
        ("%articlelanguage=elvish", "@language"),
        ("%accepted=03/04/2025", "acceptance_date"),
        ("%startpage=9\n%endpage=2", "last_page"),
        ("%relation=isCousinOf 10.5555/x", "related_item"),
        ("%publicationType=brief", "@publication_type"),
        ("%volumne=3", "volume"),
    ],
)
def test_faulty_optional_value_is_left_out_with_a_warning(journal, lines, absent):
    journal.rpi(lines)
    assert texts(journal.deposit(), absent) == []
    [message] = journal.messages
    assert message.startswith(("paper.rpi:5: warning", "paper.rpi:6: warning"))
    assert journal.deposit(strict=True) is None


def test_several_issues_make_one_valid_file(journal):
    for name, volume, issue in (("a", "1", "1"), ("b", "1", "2"), ("c", "1", "1"), ("d", None, None)):
        journal.rpi(name=name, doi=f"10.5555/{name}", volume=volume, issue=issue)
    root = journal.deposit("a.tex", "b.rpi", "c", "d.pdf", "a.bbl")
    groups = [[doi.text[-1] for doi in element.iter("doi")] for element in root.iter("journal")]
    assert groups == [["a", "c"], ["b"], ["d"]]


def test_two_papers_cannot_share_a_doi(journal):
    journal.rpi()
    journal.rpi(name="twin", doi="10.5555/NOTES")
    assert journal.deposit("paper", "twin") is None
    assert journal.messages == [
        "twin.rpi:4: error: The DOI 10.5555/NOTES is also that of paper.rpi:4. Give each its own."
    ]


def test_a_class_placeholder_is_no_doi(journal):
    journal.rpi(doi="10.4007/annals.2026.1.1.0000", paper="0000")
    assert journal.deposit() is None
    assert "has no DOI" in journal.messages[0]


def test_a_newer_format_is_refused(journal):
    journal.rpi(texdeposit="3")
    assert journal.deposit() is None
    assert "Upgrade texdeposit" in journal.messages[0]


def test_macros_come_from_the_preamble_its_inputs_and_the_journal(journal):
    journal.write("texdeposit.toml", SETTINGS + 'macros = "style/words.tex"')
    journal.write("style/words.tex", r"\newcommand{\one}{journal}")
    journal.write("defs.tex", r"\newcommand{\two}{input}\input{paper}")
    journal.write("mine.sty", r"\newcommand{\three}{package}")
    journal.write(
        "paper.tex",
        r"\usepackage[x]{amsmath,mine}\input defs \def\four{preamble}\begin{document}\maketitle\def\four{late}",
    )
    journal.rpi(title=r"\one, \two, \three, \four")
    assert texts(journal.deposit(), "title") == ["journal, input, package, preamble"]


@pytest.mark.parametrize(
    ("title", "expected"),
    [
        (r"Knots:\\[2ex] {\large A survey}", ["Knots", "A survey"]),
        (r"\huge Knots\\ \vspace{2mm} \textit{\LARGE A survey}", ["Knots", "A survey"]),
        (r"{\normalsize Review:}\\ \Large\bf Knots", ["Review: Knots"]),
        (r"Knots and\\ links", ["Knots and links"]),
        (r"\Large Knots and\\ \Large links", ["Knots and links"]),
    ],
)
def test_a_line_in_smaller_type_is_the_subtitle(journal, title, expected):
    journal.rpi(title=title)
    assert texts(journal.deposit(), "titles/*") == expected


@pytest.mark.parametrize(
    ("values", "message"),
    [
        ({"lastpage": "9"}, "Is it %endpage?"),
        ({"doi": "10.5555/a+b"}, 'has the character "+", which Crossref refuses'),
        ({"paperUrl": "https://example.org/first"}, "leads to https://example.org/first, as does 10.5555/first"),
        ({"year": None, "published": "2019-03-03"}, "gives this issue or volume another date"),
    ],
)
def test_slips_that_leave_a_valid_deposit_are_warned_of(journal, values, message):
    journal.rpi(name="first", doi="10.5555/first", issue="1")
    journal.rpi(issue="1", **values)
    assert journal.deposit("first", "paper") is not None
    assert [message in shown for shown in journal.messages] == [True]
