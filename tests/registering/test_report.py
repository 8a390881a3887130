"""The proofreading page, in a real browser."""

import shutil

import pytest
from support import REAL_SETTINGS

import texdeposit

pytestmark = pytest.mark.needs("chromium")
MARKUP = "<script>alert(1)</script> & <img src=x>"


@pytest.fixture(scope="module")
def browser():
    with pytest.importorskip("playwright.sync_api").sync_playwright() as playwright:
        no_network = ["--host-resolver-rules=MAP * ~NOTFOUND", "--no-proxy-server", "--disable-background-networking"]
        yield playwright.chromium.launch(executable_path=shutil.which("chromium"), args=no_network)


@pytest.fixture
def page(journal, browser):
    journal.write("texdeposit.toml", REAL_SETTINGS)
    journal.rpi(
        "%author=2\n%author.orcid=0000-0002-1825-0098\n%license=CC-BY-4.0\n",
        title=r"On $\frac{a}{b}$ in $\mathbb{Z}$ and \emph{more}",
        authors=r"Ada Lovelace|orcid=0000-0002-1825-0097 \and Bo van Chan",
    )
    journal.bbl(r"Known. \doi{10.5555/known}", r"An \oddmacro{} at " + "long" * 40)
    journal.rpi(name="other", doi="not a DOI", title=MARKUP.replace("&", r"\&"))
    assert journal.run("texdeposit", "check", "paper", "other", "--html", "report.html").returncode == 1
    page = browser.new_page()
    page.requests = []
    page.on("request", lambda request: page.requests.append(request.url))
    page.goto((journal / "report.html").as_uri())
    yield page
    page.close()


def test_articles_are_shown_as_they_will_be_registered(page):
    top, bottom = (part.bounding_box() for part in page.locator("article h2 mfrac > *").all())
    assert top["y"] + top["height"] <= bottom["y"]
    assert page.locator("article h2 mi").last.text_content() == "ℤ"
    assert page.locator("article h2 i").inner_text() == "more"
    assert page.locator(".authors b").all_inner_texts() == ["Lovelace", "van Chan", "Lovelace"]
    assert page.locator(".references a").get_attribute("href") == "https://doi.org/10.5555/known"
    assert len(page.requests) == 1


def test_markup_stays_text(page):
    assert page.locator("article h2").last.inner_text() == MARKUP
    assert page.locator("script, img").count() == 0


def test_each_fault_stands_beside_its_value(page):
    def beside(fault):
        return page.locator(".fault", has_text=fault).locator("xpath=..").inner_text()

    assert beside("wrong check digit").startswith("Bo van Chan")
    assert beside("oddmacro").startswith("An ")
    assert beside("is not a DOI").startswith("not a DOI")
    assert "schema did not run" in page.locator(".verdict").inner_text()


def test_the_chart(page):
    row = page.locator(".chart tr", has_text="References with a DOI")
    bar, filled = (part.bounding_box()["width"] for part in row.locator("div").all())
    assert (row.locator("td").last.inner_text(), round(filled / bar, 1)) == ("1 of 2", 0.5)


def test_keyboard(page):
    for key in ("Tab", "Tab", "Tab", "Enter", "Tab"):
        page.keyboard.press(key)
    assert page.evaluate("document.activeElement.href") == "https://orcid.org/0000-0002-1825-0097"
    assert page.evaluate("getComputedStyle(document.activeElement).outlineStyle") == "solid"


def test_phone_and_print(page, journal):
    page.set_viewport_size({"width": 320, "height": 640})
    assert page.evaluate("[...document.querySelectorAll('html, dd')].every(one => one.scrollWidth <= 320)")
    page.emulate_media(media="print")
    assert (page.locator("nav").is_visible(), page.locator("article .fault").first.is_visible()) == (False, True)
    assert page.pdf().count(b"/Type /Page\n") == 3


def test_only_web_addresses_become_links(journal):
    journal.rpi()
    xml = texdeposit.crossref_deposit("paper").xml.replace(b"https://example.org/notes", b"javascript:alert(1)")
    html = texdeposit.check_deposits(journal.write("issue.xml", xml)).html()
    assert (b">javascript:alert(1)<" in html, b'"javascript:' in html) == (True, False)
