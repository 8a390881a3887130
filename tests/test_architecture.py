"""Imports run one way, and only the command lines print or exit."""

import ast
import re

import pytest
from support import ROOT

SOURCE = ROOT / "src/texdeposit"
MAY_IMPORT = {
    "model": set(),
    "files": {"model"},
    "latex": {"model"},
    "readers": {"model", "files", "latex"},
    "writers": {"model"},
    "services": {"model", "files"},
    "jobs": {"model", "files", "latex", "readers", "writers", "services"},
    "cli": {"model", "files", "jobs"},
}


def nodes(layer):
    paths = [*(SOURCE / layer).rglob("*.py"), *SOURCE.glob(f"{layer}.py")]
    assert paths
    return [node for path in paths for node in ast.walk(ast.parse(path.read_bytes()))]


def test_every_part_has_a_rule():
    assert {path.stem for path in SOURCE.iterdir() if path.stem[0] != "_"} - {"py"} == MAY_IMPORT.keys()


def imported(layer):
    modules = {node.module for node in nodes(layer) if isinstance(node, ast.ImportFrom)}
    return modules | {alias.name for node in nodes(layer) if isinstance(node, ast.Import) for alias in node.names}


@pytest.mark.parametrize("layer", MAY_IMPORT)
def test_imports(layer):
    ours = {name.split(".")[1] for name in imported(layer) if name.startswith("texdeposit.")}
    assert ours <= MAY_IMPORT[layer] | {layer}


@pytest.mark.parametrize("layer", sorted(MAY_IMPORT.keys() - {"cli"}))
def test_no_printing_or_exiting(layer):
    calls = {ast.unparse(node.func) for node in nodes(layer) if isinstance(node, ast.Call)}
    assert calls.isdisjoint({"print", "exit", "sys.exit", "SystemExit", "sys.stdout.write", "sys.stderr.write"})


@pytest.mark.parametrize("layer", MAY_IMPORT)
def test_nothing_needs_a_shell_or_posix(layer):
    calls = [node for node in nodes(layer) if isinstance(node, ast.Call)]
    assert {ast.unparse(call.func) for call in calls}.isdisjoint({"os.system", "os.popen", "os.fork", "signal.alarm"})
    assert "shell" not in {keyword.arg for call in calls for keyword in call.keywords}
    assert imported(layer).isdisjoint({"fcntl", "grp", "pty", "pwd", "resource", "termios"})


def test_the_hook_starts_programs_without_a_shell():
    code = re.sub(r"(?m)(?:^|\s)#.*", "", (ROOT / "latexmk/hook.pl").read_text())
    # Only with a block before its arguments does Perl never turn to a shell.
    assert set(re.findall(r"(?:\b(?:system|exec|qx)\b|`)[ (]*.", code)) == {"system {", "system({"}
