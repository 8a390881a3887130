"""The two promises: what was written against a release keeps working, and what it stored opens whole."""

import json
import os
import re
import shutil
import subprocess
import sys
import sysconfig
import tarfile
import tomllib

import pytest
from servers import record
from support import REAL_SETTINGS, ROOT, names, require_tex_files, texts, valid

RELEASES = ["7a85497"]
PAPER = r"""\documentclass{amsart}
\usepackage{texdeposit}
\texdeposit{doi=10.5555/a, volume=3, issue=1, year=2026, license=CC-BY-4.0}
\texdepositauthor{Ann Lee}{orcid=0000-0002-1825-0097}
\texdepositfunder{Fund of Rings}{grant=R-1}
\title{On \emph{rings}}
\author{Ann Lee}\address{Ring College}
\author{Bo van Dam}
\begin{document}
\begin{abstract}In short.\end{abstract}
\maketitle\cite{ideals}\bibliographystyle{plain}\bibliography{refs}
\end{document}
"""
BIB = "@article{ideals, author={Emmy Noether}, title={Ideal theory in rings}, journal={Annals of Rings}, year=1921}\n"
SIGNATURES = """
import inspect, json, texdeposit
def parameters(thing):
    found = inspect.signature(thing).parameters.values() if inspect.isfunction(thing) else ()
    return [[one.name, str(one.kind), repr(one.default)] for one in found]
def members(thing):
    return [name for name in vars(thing) if name[0] != "_"] if inspect.isclass(thing) else []
things = {name: getattr(texdeposit, name) for name in texdeposit.__all__}
print(json.dumps({name: [parameters(thing), members(thing)] for name, thing in things.items()}))
"""


@pytest.fixture(scope="module", params=RELEASES)
def release(request, tmp_path_factory):
    """The folder of its commands, installed from this repository's history beside the libraries that we have."""
    home = tmp_path_factory.mktemp("release")
    command = ["git", "-C", ROOT, "archive", "-o", home / "source.tar", request.param]
    if not shutil.which("git") or subprocess.run(command, capture_output=True).returncode:
        pytest.skip("needs git, and a clone with its history")
    with tarfile.open(home / "source.tar") as archive:
        archive.extractall(home / "source", filter="data")
    scripts = home / "env" / "bin"
    subprocess.run([sys.executable, "-m", "venv", "--without-pip", scripts.parent], check=True)
    pip = [sys.executable, "-m", "pip", "--quiet", "--python", scripts / "python"]
    subprocess.run([*pip, "install", "--no-deps", home / "source"], check=True)
    [packages] = scripts.parent.glob("lib/*/site-packages")
    (packages / "libraries.pth").write_text(sysconfig.get_path("purelib"))
    return scripts


def succeeded(done):
    assert done.returncode == 0, done.stdout[-2000:] + done.stderr[-2000:]
    return done.stdout


def values(journal):
    root = valid(journal / "paper.crossref.xml")
    paths = ("title", "ORCID", "institution_name", "abstract/p", "assertion[not(*)]", "license_ref", "citation/doi")
    return names(root), *(texts(root, path) for path in paths), texts(root, "citation/@key")


@pytest.mark.needs("latexmk", "pdflatex", "bibtex")
def test_a_journal_goes_on_after_an_upgrade(journal, release, crossref, queue, monkeypatch):
    require_tex_files("amsart.cls")
    old = {"PATH": f"{release}{os.pathsep}{os.environ['PATH']}"}
    monkeypatch.setenv("TEXDEPOSIT_PASSWORD", queue.PASSWORD)
    crossref.records = [record("10.5555/ideals", "Ideal theory in rings")]
    (journal / "texdeposit.toml").unlink()
    succeeded(journal.run("texdeposit", "init", **old))
    blank = (journal / "texdeposit.toml").read_text()
    for key, value in (pair for section in tomllib.loads(REAL_SETTINGS).values() for pair in section.items()):
        blank = re.sub(rf'(?m)^(?:# )?{key} = "[^"]*"', f'{key} = "{value}"', blank, count=1)
    journal.write("texdeposit.toml", blank)
    monkeypatch.setenv("TEXDEPOSIT_LOGIN", queue.LOGIN)
    journal.write("paper.tex", PAPER)
    journal.write("refs.bib", BIB)
    journal.write("other.bib", BIB)
    succeeded(journal.run("texdeposit", "ids", "refs.bib", "--in-place", **old))
    journal.latexmk("paper", **old)
    succeeded(journal.run("texdeposit", "submit", "paper.crossref.xml", "--live", **old))
    verdict = json.loads(succeeded(journal.run("texdeposit", "check", "paper.crossref.xml", "--json", **old)))
    before, searches = values(journal), len(crossref.requests)
    assert (before[0], before[-2]) == ([("Ann", "Lee"), ("Bo", "van Dam")], ["10.5555/ideals"])

    # The upgrade: the hook's own command is gone, so it finds today's on PATH.
    rc = (journal / ".latexmkrc").read_text()
    assert str(release) in rc
    journal.write(".latexmkrc", rc.replace(str(release), "/gone"))
    succeeded(journal.run("texdeposit", "ids", "other.bib", "--in-place"))
    assert ((journal / "other.bib").read_text(), len(crossref.requests)) == (
        (journal / "refs.bib").read_text(),
        searches,
    )
    assert "10.5555/a: registered." in succeeded(journal.run("texdeposit", "status"))
    again = journal.run("texdeposit", "submit", "paper.crossref.xml", "--live")
    assert (again.returncode, "--again" in again.stderr, len(queue.files)) == (1, True, 1)
    now = json.loads(succeeded(journal.run("texdeposit", "check", "paper.crossref.xml", "--json")))
    assert (now["version"], now["dois"], now.keys() >= verdict.keys()) == (verdict["version"], verdict["dois"], True)
    assert "wrote" not in journal.latexmk("paper").stderr  # the stamp still counts
    (journal / "paper.crossref.xml").unlink()
    succeeded(journal.run("texdeposit", "crossref", "paper"))  # from the old .rpi
    assert values(journal) == before

    for title, set_up in (("fields", []), ("groups", ["init"])):  # with the old package and hook, then the new
        succeeded(journal.run("texdeposit", *set_up or ["--version"]))
        journal.write("paper.tex", PAPER.replace("{rings}", f"{{{title}}}"))
        assert "warning" not in journal.latexmk("paper").stderr.replace("Latexmk", "")
        assert values(journal) == (before[0], [f"On {title}"], *before[2:])
    succeeded(journal.run("texdeposit", "submit", "paper.crossref.xml", "--live", "--wait", "--schema-dir", "."))
    assert len(list(journal.folder.glob("texdeposit-uploads/*.json"))) == 2


def test_every_public_name_and_argument_stays(journal, release):
    old, new = (
        json.loads(succeeded(journal.run(python, "-c", SIGNATURES))) for python in (release / "python", sys.executable)
    )
    assert len(old) > 10
    for name, (parameters, members) in old.items():
        assert [one for one in new[name][0] if one in parameters] == parameters, name
        assert set(members) <= set(new[name][1]), name


def test_every_command_and_flag_stays(journal, release):
    def flags(*command):
        done = journal.run(*command, "--help")
        return set(re.findall(r"(?<![\w-])--?[A-Za-z][\w-]*", succeeded(done) + done.stderr))

    scripts = tomllib.loads((release / "../../source/pyproject.toml").read_text())["project"]["scripts"]
    commands = re.findall(r"(?m)^    (\w+) ", succeeded(journal.run(release / "texdeposit", "--help")))
    assert "crossref" in commands
    for program, *words in (*([name] for name in scripts), *(("texdeposit", name) for name in commands)):
        assert flags(release / program, *words) <= flags(program, *words), (program, *words)
