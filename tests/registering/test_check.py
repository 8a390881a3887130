import json
import shutil

import pytest
from support import REAL_SETTINGS, SHARED, needs_shared, schema_folder

import texdeposit

ORCID = "0000-0002-1825-0097"


@pytest.fixture
def issue(journal):
    """A sound deposit of two articles, as text."""
    journal.write("texdeposit.toml", REAL_SETTINGS)
    details = "%author=1\n%author.affiliation=Brown\n%author.ror=05gq02987\n%author.roles=software\n"
    journal.rpi(details, authors=f"Ada Lovelace|orcid={ORCID}", volume=1, startpage=1, endpage=10)
    journal.bbl("First reference.", "Second reference.")
    journal.rpi(name="other", doi="10.5555/other", title="Sketch", volume=1, startpage=10, endpage=20)
    return texdeposit.crossref_deposit(["paper", "other"], schema="5.5.0").xml.decode()


def messages(check):
    return [str(diagnostic) for diagnostic in check.diagnostics]


@pytest.mark.usefixtures("_cached_schemas")
def test_a_sound_deposit_passes(journal, issue):
    check = texdeposit.check_deposits(journal.write("issue.xml", issue), strict=True)
    assert (check.passed, check.schema_checked, messages(check)) == (True, True, [])


@pytest.mark.usefixtures("_cached_schemas")
@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("1234-5679", "1234-5678", 'error: The ISSN "1234-5678" has a wrong check digit'),
        ("1825-0097", "1825-0098", "error: The ORCID iD"),
        ("05gq02987", "05gq02986", "error: The ROR ID"),
        ("<doi>10.5555/other", "<doi>10.5556/other", "error: The DOI 10.5556/other has another prefix"),
        ("<doi>10.5555/other", "<doi>10.5555/a#b", 'error: The DOI 10.5555/a#b has the character "#"'),
        ("<doi>10.5555/other", "<doi>10.5555/NOTES", "error: The DOI 10.5555/NOTES is given more than once"),
        ('key="k2-2"', 'key="k1-1"', 'error: The key "k1-1" is given to more than one'),
        ("Journal of Tests", "FULL TITLE", 'error: "FULL TITLE" is a placeholder'),
        ("@journal.localhost", "@example.org", "warning: example.org is a placeholder"),
        (">Sketch", r">A \emph{sketch}", 'warning: The TeX "\\emph"'),
        (">Sketch", ">On $x^2$", 'warning: The TeX "$x^2$"'),
        (
            "<first_page>10",
            "<first_page>9",
            "warning: The pages of 10.5555/other, 9–20, overlap those of 10.5555/notes",
        ),
        ("<volume>1</volume>", "<tome>1</tome>", "error: Crossref's schema refuses this. Element 'tome'"),
        ("<year>2026", "<year>26", "error: Crossref's schema refuses this. Element 'year'"),
        ('type="software"', 'type="author"', 'error: The role "author" is not in the vocabulary "credit"'),
        ("</body>", "</bdy>", "error: This is not well-formed XML"),
    ],
)
def test_each_fault_is_named_at_its_line(journal, issue, old, new, message):
    journal.write("issue.xml", issue.replace(old, new, 1))
    line = issue.partition(old)[0].count("\n") + 1 - old.startswith("<first_page")
    check = texdeposit.check_deposits("issue.xml")
    [said] = messages(check)
    assert said.startswith(f"issue.xml:{line}: {message}")
    assert check.passed == message.startswith("warning")


@pytest.mark.usefixtures("_cached_schemas")
@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        (' contributor_role="author"', "", "This person has no role"),
        ('<issn media_type="print">1234-5679</issn>', "", "neither an ISSN nor a DOI"),
        ("<unstructured_citation>First reference.</unstructured_citation>", "<cYear>1</cYear>", "no DOI, no text"),
        ("<doi_batch ", '<!DOCTYPE d [<!ENTITY a "b">]><doi_batch ', "has no DOCTYPE"),
        ("doi_batch", "article", "not a Crossref deposit"),
    ],
)
def test_faults_of_omission(journal, issue, old, new, message):
    [said] = messages(texdeposit.check_deposits(journal.write("issue.xml", issue.replace(old, new))))
    assert message in said


@pytest.mark.usefixtures("_cached_schemas", "issue")
def test_twins_and_overlaps_are_found_across_papers_and_across_files(journal):
    journal.rpi(name="other", doi="10.5555/other", volume=1, startpage=1, endpage=10)
    journal.run("texdeposit", "crossref", "paper", "other")
    for inputs in (["paper", "other"], ["paper.crossref.xml", "other.crossref.xml"]):
        twin, overlap = (said for said in messages(texdeposit.check_deposits(inputs)) if "warning" in said)
        assert "10.5555/other has the same title, first author and place as 10.5555/notes" in twin
        assert overlap.startswith("other.rpi:6: " if inputs[0] == "paper" else "other.crossref.xml:")


@pytest.mark.usefixtures("_cached_schemas")
def test_what_only_looks_like_a_fault_passes(journal):
    journal.write("texdeposit.toml", REAL_SETTINGS)
    journal.rpi(
        title=r"From \$5 to \$10 with \texttt{\textbackslash relax} and $x^2$", startpage=1, endpage=9, articleNumber=1
    )
    journal.rpi(name="other", doi="10.5555/a(1);b_c", startpage=1, endpage=5, articleNumber=2)
    assert messages(texdeposit.check_deposits(["paper", "other"])) == []


def test_without_a_schema_the_result_says_so(journal, issue):
    journal.write("issue.xml", issue)
    done = journal.run("texdeposit", "check", "issue.xml")
    assert done.returncode == 0
    assert done.stderr.endswith(
        "Passed: 2 articles, 0 errors, 1 warning. Validation against Crossref's schema did not run.\n"
    )
    done = journal.run("texdeposit", "check", "issue.xml", "--strict", "--json")
    result = json.loads(done.stdout)
    assert (done.returncode, result["passed"], result["schema_checked"]) == (1, False, False)
    assert result["dois"] == ["10.5555/notes", "10.5555/other"]
    assert result["completeness"][0] == {"label": "Authors with an ORCID iD", "having": 1, "of": 2}


def test_the_schema_may_come_from_a_folder_or_from_commonmeta(journal, issue, monkeypatch):
    folder, path = schema_folder("5.5.0"), journal.write("issue.xml", issue)
    assert texdeposit.check_deposits(path, schema_dir=folder).schema_checked
    assert not texdeposit.check_deposits(path, schema_dir="nowhere").passed
    journal.write("site/commonmeta/__init__.py", "raise SystemExit")
    shutil.copytree(folder, journal / "site/commonmeta/resources/crossref")
    monkeypatch.syspath_prepend(journal / "site")
    assert texdeposit.check_deposits(path).schema_checked


def test_a_fetched_schema_serves_offline(journal, issue, schema_site):
    schema_site.folder = schema_folder("5.5.0")
    schema_site.script = [None, None, (200, "<html>Not now</html>")]
    assert "could not be fetched" in str(*texdeposit.fetch_schema("5.5.0"))
    assert not texdeposit.check_deposits(journal.write("issue.xml", issue)).schema_checked
    assert journal.run("texdeposit", "schema", "fetch", "5.5.0").returncode == 0
    schema_site.requests.clear()
    assert (texdeposit.check_deposits("issue.xml").schema_checked, schema_site.requests) == (True, [])


def test_a_fetch_stays_inside_its_folder(journal, schema_site):
    schema_site.always = (200, '<schema><import schemaLocation="../../up.xsd"/></schema>')
    assert "import what no schema would" in str(*texdeposit.fetch_schema())
    assert len(schema_site.requests) == 1


@needs_shared
@pytest.mark.usefixtures("_cached_schemas")
def test_our_deposits_of_tugboat_pass(journal):
    corpus = SHARED / "corpus" / "tugboat"
    deposit = texdeposit.crossref_deposit(corpus.glob("*/*.rpi"), config=corpus / "journal.cfg", rpi_is_xml=True)
    check = texdeposit.check_deposits(journal.write("all.xml", deposit.xml))
    assert (check.passed, check.schema_checked, str(check)[:20]) == (True, True, "Passed: 168 articles")


@needs_shared
@pytest.mark.needs("pandoc")
@pytest.mark.usefixtures("_cached_schemas")
def test_our_deposits_of_jose_pass(journal):
    folders = sorted((SHARED / "corpus" / "jose").glob("jose.*"))
    for folder in folders:
        metadata = {"doi": f"10.21105/{folder.name}", "published": "2024-05-01"}
        deposit = texdeposit.crossref_deposit(folder / "paper.md", config="texdeposit.toml", metadata=metadata)
        journal.write(f"{folder.name}.xml", deposit.xml)
    check = texdeposit.check_deposits(journal.folder.glob("*.xml"))
    assert (check.schema_checked, str(check)[:19]) == (True, f"Passed: {len(folders)} articles")
