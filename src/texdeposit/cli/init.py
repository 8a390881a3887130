"""Running ``texdeposit init``."""

import argparse

from texdeposit.cli.console import show
from texdeposit.files import Files
from texdeposit.jobs.init import init_journal
from texdeposit.model.diagnostics import has_errors


def run_init(given: argparse.Namespace, _: Files) -> int:
    setup = init_journal(given.folder)
    show(setup.diagnostics)
    for path in setup.written:
        print(f"wrote {path}")
    if has_errors(setup.diagnostics):
        return 1
    print(f"Fill in {setup.settings}." if setup.settings in setup.written else f"The settings are {setup.settings}.")
    print("In each paper, add \\usepackage{texdeposit} and \\texdeposit{doi=..., year=...}; then run latexmk as usual.")
    return 0
