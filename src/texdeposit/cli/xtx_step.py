"""The command that latexmk/hook.pl calls for a paper with .xtx databases."""

import argparse
import os
from pathlib import Path

from texdeposit.builds.xtx_step import Build
from texdeposit.cli.console import write_output
from texdeposit.files import Files
from texdeposit.papers.paper import Paper

_FOR_BIBTEX = 4  # tells the hook that the style is none of CrossTeX's


def run_xtx(given: argparse.Namespace, files: Files) -> int | None:
    build = Build(Paper(given.aux.stem, Path(given.aux.name), Path(), given.aux.parent), given.flags, files)
    build.write_bibs()
    if given.list:
        write_output(given.list, b"".join(os.fsencode(path) + b"\n" for path in build.sources))
    elif build.has_our_style:
        build.write_bbl()
    return _FOR_BIBTEX if given.bbl and not build.has_our_style and not files.report.has_errors else None
