"""Files as people save them, and safe writing."""

import os
import signal
import sys

import pytest
from lxml import etree
from support import CFG, SETTINGS, texts

import texdeposit
from texdeposit import files
from texdeposit.model.diagnostics import InputError

INPUTS = {
    "texdeposit.toml": SETTINGS.replace("Tests", "Études") + 'macros = "définitions.tex"\n',
    "journal.cfg": CFG.replace("Tests", "Études"),
    "définitions.tex": "% remark\n\\newcommand{\\where}{Zürich}\n",
    "mon café/a b.rpi": "%authors=Søren Kø\n%title=Été \\own\n%year=2026\n%doi=10.5555/a\n%paperUrl=https://example.org/a\n",
    "mon café/a b.tex": "% remark\n\\newcommand{\\own}{à Genève}\n",
    "mon café/a b.aux": "\\relax\n\\bibdata{références}\n",
    "mon café/a b.bbl": "\\bibitem{clé} % remark\nMüller,\n\\where.\n",
    "mon café/références.bib": "@book{clé,\n author = {Müller},\n title = {Größe},\n}\n",
}


def body(journal, config, encoding="utf-8", line_end="\n"):
    for name, text in INPUTS.items():
        journal.write(name, text.replace("\n", line_end).encode(encoding))
    return etree.tostring(journal.deposit("mon café/a b.tex", config=config).find("body"), encoding="unicode")


@pytest.mark.parametrize("config", [None, "journal.cfg"])
@pytest.mark.parametrize("line_end", ["\n", "\r\n", "\r"])
@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-be", "latin-1"])
def test_encodings_and_line_ends_give_the_clean_result(journal, config, encoding, line_end):
    expected = body(journal, config)
    assert all(word in expected for word in ("Études", "Été à Genève", "Größe", "Søren"))
    assert body(journal, config, encoding, line_end) == expected


def test_windows_1252_even_among_utf8():
    assert files.decode("“é”".encode("cp1252") + " – ü".encode()) == ("“é” – ü", 0)


@pytest.mark.parametrize(
    ("opening", "encoding"),
    [
        ('<meta http-equiv=Content-Type content="text/html; charset=windows-1250">', "cp1250"),
        ("% Encoding: Cp1250", "cp1250"),
        (r"\usepackage[latin2]{inputenc}", "latin2"),
        (r"\usepackage[latin2]{inputenc}", "utf-8"),
    ],
)
def test_a_declared_code_page_is_followed_unless_the_file_is_utf8(opening, encoding):
    assert files.decode(f"{opening}\nŁoś".encode(encoding)) == (f"{opening}\nŁoś", None)


@pytest.mark.parametrize("name", ["latin1", "utf8", "hex", "next", "ascii"])
def test_a_declaration_that_does_not_serve_is_passed_over(name):
    assert files.decode(f"% Encoding: {name}\n“é”".encode("cp1252"))[0].endswith("“é”")


@pytest.mark.parametrize(("option", "encoding"), [("latin2", "latin2"), ("macce", "mac-latin2")])
def test_a_papers_code_page_holds_for_its_build_files_and_for_no_other_paper(journal, option, encoding):
    journal.write("paper.tex", rf"\usepackage[{option}]{{inputenc}}")
    journal.write("paper.rpi", journal.rpi(authors="Ann Łoś").read_text().encode(encoding))
    journal.write("paper.bbl", "\\bibitem{a} Łoś".encode(encoding))
    journal.write("other.rpi", journal.rpi(name="other", authors="Bo Kø", doi="10.5555/b").read_text().encode("cp1252"))
    root = journal.deposit("paper", "other")
    assert texts(root, "surname") + texts(root, "unstructured_citation") == ["Łoś", "Kø", "Łoś"]
    assert "Łoś" in texdeposit.reference_list("paper", to="jats").data.decode()


def test_guessed_encoding_is_shown(journal):
    journal.write("paper.bbl", "\r\n\\bibitem{a} Łoś\r\n".encode("cp1250"))
    journal.rpi()
    journal.deposit(strict=True)
    assert journal.messages == [
        r'paper.bbl:2: note: This file is not UTF-8, and was read as Windows-1252: "\bibitem{a} £oœ". '
        "If that looks wrong, save it as UTF-8."
    ]


def test_a_guess_that_looks_wrong_is_a_warning(journal):
    journal.write("paper.bbl", "\\bibitem{a} «A»\n\\bibitem{b} Колмогоров".encode("cp1251"))
    journal.rpi()
    assert journal.deposit(strict=True) is None
    assert journal.messages[0].startswith("paper.bbl:2: warning: This file is not UTF-8")


def test_settings_pasted_from_a_web_page(journal):
    journal.write("texdeposit.toml", SETTINGS.replace(" = ", "\xa0=\xa0"))
    journal.rpi()
    assert journal.deposit(strict=True).findtext(".//full_title") == "Journal of Tests"


def test_letter_case_of_keys_does_not_matter(journal):
    journal.rpi()
    expected = etree.tostring(journal.deposit().find("body"))
    journal.write("paper.rpi", "%AUTHORS=Ada Lovelace\n%Title = Notes\n%YEAR=2026\n%DOI=10.5555/notes\n")
    journal.write("texdeposit.toml", SETTINGS.replace("[journal]", "[Journal]").replace("issn", "ISSN"))
    assert etree.tostring(journal.deposit().find("body")) == expected


def test_oversized_file_is_refused(journal, monkeypatch):
    monkeypatch.setattr(files, "MAX_FILE_BYTES", 1_000_000)
    journal.rpi("x" * 1_000_000)
    assert journal.deposit() is None
    assert "larger than the limit of 1 MB" in journal.messages[0]


def test_failed_write_leaves_the_old_file_and_no_litter(tmp_path, monkeypatch):
    def full(_):
        raise OSError(28, "No space left on device")

    target = tmp_path / "out.xml"
    target.write_text("old")
    monkeypatch.setattr(os, "fsync", full)
    with pytest.raises(InputError, match="No space left"):
        files.write_atomically(target, b"new")
    assert target.read_text() == "old"
    assert os.listdir(tmp_path) == ["out.xml"]


def test_write_keeps_links_and_permissions(tmp_path):
    target, link = tmp_path / "real", tmp_path / "link"
    target.write_text("old")
    target.chmod(0o640)
    link.symlink_to(target)
    files.write_atomically(link, b"new")
    assert (link.is_symlink(), target.read_text(), target.stat().st_mode & 0o777) == (True, "new", 0o640)


# The system stops a write at this size: with an error as on a full disk, or by killing the process.
CUT_SHORT = """import resource, signal, sys
from texdeposit.cli.main import main
resource.setrlimit(resource.RLIMIT_FSIZE, (40, 40))
resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
signal.signal(signal.SIGXFSZ, signal.{})
sys.exit(main())"""


@pytest.mark.parametrize(("action", "status"), [("SIG_IGN", 1), ("SIG_DFL", -signal.SIGXFSZ)], ids=["full", "killed"])
@pytest.mark.parametrize("command", ["crossref paper -o old.xml", "ids old.bib --in-place"])
def test_a_write_that_is_cut_short_leaves_the_old_file_whole(journal, action, status, command):
    journal.rpi()
    old = {"old.xml": "<old/>", "old.bib": "@misc{a, title={Rings}, url={https://doi.org/10.5555/a}}"}
    for name, text in old.items():
        journal.write(name, text)
    done = journal.run(sys.executable, "-B", "-c", CUT_SHORT.format(action), *command.split())
    assert (done.returncode, {name: (journal / name).read_text() for name in old}) == (status, old)
    drafts = [path.stat().st_size for path in journal.folder.glob(".texdeposit-*.tmp")]
    assert (drafts, "cannot be written" in done.stderr) == (([], True) if status == 1 else ([40], False))
