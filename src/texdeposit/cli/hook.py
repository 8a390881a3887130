"""The two commands that only latexmk/hook.pl calls."""

import argparse
import os
from pathlib import Path

from texdeposit.cli.console import say, show, write_output
from texdeposit.files import Files
from texdeposit.jobs.paper import Paper

_BIB_CHANGED = 3  # tells the hook to build again
_FOR_BIBTEX = 4  # tells it that the style is none of CrossTeX's


def run_hook(given: argparse.Namespace, _: Files) -> int:
    from texdeposit.jobs.hook import update_deposit

    paper = Paper(given.job, Path(given.source), Path(), Path(given.aux_dir))
    report, written, needs_rebuild = update_deposit(paper, Path(given.out_dir), given.run_id, given.may_look_up)
    show(report.diagnostics)
    for path in written:
        say(f"texdeposit: {'added identifiers to' if needs_rebuild else 'wrote'} {path}")
    return _BIB_CHANGED if needs_rebuild else int(report.has_errors)


def run_xtx(given: argparse.Namespace, files: Files) -> int | None:
    from texdeposit.jobs.crosstex.in_builds import Build

    build = Build(Paper(given.aux.stem, Path(given.aux.name), Path(), given.aux.parent), given.flags, files)
    build.write_bibs()
    if given.list:
        write_output(given.list, b"".join(os.fsencode(path) + b"\n" for path in build.sources))
    elif build.has_our_style:
        build.write_bbl()
    return _FOR_BIBTEX if given.bbl and not build.has_our_style and not files.report.has_errors else None
