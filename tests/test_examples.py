"""The example journals, and a real journal's files."""

import shutil
import sys

import pytest
from support import ROOT, SHARED, names, needs_shared, texts, valid

PAPERS = ["primes/primes.tex", "knots/knots.tex"]


def test_example_journal_from_its_saved_files(journal):
    shutil.copytree(ROOT / "examples/journal", journal.folder, dirs_exist_ok=True)
    root = journal.deposit(*PAPERS)
    assert journal.messages == []
    assert names(root) == [("Josiah", "Carberry"), ("Ana María", "de la Peña"), ("Øystein", "Åsen"), ("Na", "Li")]
    assert len(texts(root, "citation")) == 5


@pytest.mark.needs("latexmk", "pdflatex", "bibtex")
def test_saved_files_are_what_a_build_gives(journal):
    shutil.copytree(ROOT / "examples/journal", journal.folder, dirs_exist_ok=True)
    saved = texts(journal.deposit(*PAPERS), "body")
    journal.run("texdeposit", "init")
    journal.latexmk("-gg", "-cd", *PAPERS)
    assert texts(journal.deposit(*PAPERS), "body") == saved, "Copy the build files from 'make demo' to the example."


def test_demo_without_tex(journal):
    shutil.copytree(ROOT / "examples", journal / "examples")
    done = journal.run(sys.executable, "examples/demo.py", PATH="")
    assert "For the full build, install latexmk" in done.stdout
    assert len(texts(valid(journal / "build/demo/journal/issue.xml"), "journal_article")) == 2
    assert texts(valid(journal / "build/demo/pandoc-journal/tilings.crossref.xml"), "citation/@key") == ["kasteleyn"]


@needs_shared
@pytest.mark.parametrize("flags", [[], ["--config", str(ROOT / "examples/tugboat/texdeposit.toml"), "--floor", "0.97"]])
def test_tugboat_agrees_with_its_uploads(journal, flags):
    done = journal.run(sys.executable, SHARED / "acceptance/tugboat.py", *flags)
    assert done.returncode == 0, done.stdout + done.stderr


@needs_shared
def test_seven_issues_of_tugboat_in_one_file(journal):
    corpus = SHARED / "corpus/tugboat"
    root = journal.deposit(*sorted(corpus.glob("*/*.rpi")), config=corpus / "journal.cfg", rpi_is_xml=True)
    assert [len(texts(root, name)) for name in ("journal", "journal_article", "citation")] == [7, 168, 857]
