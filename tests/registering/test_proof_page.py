"""First pages and guessed names on the proof page, through the command."""

import base64
import io
import shutil

import pytest
from lxml import html
from PIL import Image
from support import REAL_SETTINGS

PAPER = r"""\documentclass{article}
\usepackage{texdeposit}
\texdeposit{doi=10.5555/notes, year=2026}
\title{Notes on the Engine}
\author{Ada Lovelace \and Gabriel Garcia Marquez}
\begin{document}
\maketitle
\begin{abstract}The engine weaves algebraic patterns.\end{abstract}
Text.
\end{document}
"""
COLOURS = {"red": (255, 0, 0), "blue": (0, 0, 255)}


@pytest.fixture(autouse=True)
def _settings(journal):
    journal.write("texdeposit.toml", REAL_SETTINGS)


def check(journal, *words):
    """With no schema, which is slow to load and has no part in this."""
    done = journal.run("texdeposit", "check", "--schema-dir", ".", *words)
    assert done.returncode == 0, done.stderr
    return done


def proofs(journal, *inputs):
    check(journal, *inputs, "--html", "report.html")
    return html.fromstring((journal / "report.html").read_bytes())


def write_pdf(journal, name, colour):
    first, second = (Image.new("RGB", (60, 80), one) for one in (colour, "black"))
    first.save(journal / name, save_all=True, append_images=[second])


def colours(page):
    """Of each article's picture, or None."""

    def colour(source):
        picture = Image.open(io.BytesIO(base64.b64decode(source.removeprefix("data:image/png;base64,"))))
        pixel = tuple(255 * (part > 127) for part in picture.convert("RGB").getpixel((400, 400)))
        return next(name for name, value in COLOURS.items() if value == pixel)

    return [next(map(colour, article.xpath(".//img/@src")), None) for article in page.iter("article")]


def deposit(journal, *words):
    done = journal.run("texdeposit", "crossref", *words)
    assert done.returncode == 0, done.stderr


@pytest.mark.needs("latexmk", "chromium")
def test_a_built_paper_stands_beside_its_values(journal):
    journal.write("paper.tex", PAPER)
    journal.run("texdeposit", "init")
    journal.latexmk("paper")
    of_deposit = proofs(journal, "paper.crossref.xml").xpath("//img/@src")
    assert len(of_deposit) == 1
    assert proofs(journal, "paper.tex").xpath("//img/@src") == of_deposit
    with pytest.importorskip("playwright.sync_api").sync_playwright() as playwright:
        no_network = ["--host-resolver-rules=MAP * ~NOTFOUND", "--no-proxy-server", "--disable-background-networking"]
        page = playwright.chromium.launch(executable_path=shutil.which("chromium"), args=no_network).new_page()
        page.goto((journal / "report.html").as_uri())
        image = page.get_by_alt_text("The first page of “Notes on the Engine”")
        assert image.evaluate("one => one.naturalWidth") > 800  # the page's policy has let it load
        picture, values = image.bounding_box(), page.locator("article dl").bounding_box()
        assert picture["x"] + picture["width"] <= values["x"]
        assert picture["y"] == pytest.approx(values["y"], abs=2)
        assert page.locator(".authors div:has(.guess) b").all_inner_texts() == ["Garcia Marquez"]
        page.set_viewport_size({"width": 320, "height": 640})
        assert page.evaluate("document.documentElement.scrollWidth") <= 320


def test_each_article_of_an_issue_gets_its_own_first_page(journal):
    papers = [f"{name}/paper" for name in ("one", "two", "three")]
    for number, name in enumerate(papers):
        journal.rpi(name=name, doi=f"10.5555/{number}", title=f"Part {number}")
    deposit(journal, *papers)
    deposit(journal, *papers, "-o", "issue.xml")
    write_pdf(journal, "one/paper.pdf", "red")
    write_pdf(journal, "three/paper.pdf", "blue")
    write_pdf(journal, "issue.pdf", "red")
    journal.write("broken.crossref.xml", "<doi_batch")
    write_pdf(journal, "broken.pdf", "red")
    assert colours(proofs(journal, "issue.xml")) == ["red", None, "blue"]


@pytest.mark.parametrize("name", ["paper.crossref.xml", "paper.xml"])
def test_a_pdf_changes_nothing_but_the_page(journal, name):
    journal.rpi()
    deposit(journal, "paper", "-o", name)
    without = check(journal, name, "--json").stdout
    assert colours(proofs(journal, name)) == [None]
    journal.write("paper.pdf", "%PDF-1.5 cut short")
    assert colours(proofs(journal, name)) == [None]
    write_pdf(journal, "paper.pdf", "blue")
    assert check(journal, name, "--json", "--html", "report.html").stdout == without
    assert colours(html.fromstring((journal / "report.html").read_bytes())) == ["blue"]
    plain = journal.run("texdeposit", "check", "--schema-dir", ".", name, PYTHONPROFILEIMPORTTIME="1")
    assert ("lxml" in plain.stderr, "pypdfium2" in plain.stderr) == (True, False)


def test_only_guessed_names_are_marked(journal):
    journal.rpi(authors=r"Ada Lovelace \and Gabriel Garcia Marquez \and Vargas Llosa, Mario")
    page = proofs(journal, "paper")
    (mark,) = page.find_class("guess")
    assert mark.getprevious().text_content().strip() == "Gabriel Garcia Marquez"
    assert "The split into given name and surname is a guess." in mark.text
