"""Running ``texdeposit init``."""

import argparse

from texdeposit.builds.init import init_journal
from texdeposit.cli.console import show
from texdeposit.files import Files
from texdeposit.model.diagnostics import has_errors

_NEXT_STEPS = r"""
LaTeX:   add \usepackage{texdeposit} and \texdeposit{doi=..., year=...} to each paper,
         and run "latexmk -pdf paper" here, or "latexmk -pdf -cd folder/paper".
pandoc:  give doi and year in each paper's metadata, and add --filter texdeposit-crossref."""


def run_init(given: argparse.Namespace, _: Files) -> int:
    setup = init_journal(given.folder, config=given.config)
    show(setup.diagnostics)
    for path in setup.written:
        print(f"wrote {path}")
    if has_errors(setup.diagnostics):
        return 1
    print(f"Fill in {setup.settings}." if setup.settings in setup.written else f"The settings are {setup.settings}.")
    print(_NEXT_STEPS)
    return 0
