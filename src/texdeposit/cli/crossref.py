"""Running the deposit job for ``texdeposit crossref`` and ``ltx2crossrefxml``."""

import os
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import TYPE_CHECKING

from texdeposit.cli.console import say, show, write_output
from texdeposit.files import Files, write_atomically
from texdeposit.jobs.options import Options
from texdeposit.jobs.outputs import DEPOSIT_SUFFIX
from texdeposit.jobs.paper import Paper
from texdeposit.jobs.parts import numbered_files, set_aside_other_parts
from texdeposit.jobs.replacing import refuse_foreign
from texdeposit.jobs.run import ONE_ISSUE_A_FILE, Batch, Run
from texdeposit.model.diagnostics import NOWHERE, InputError, Location

if TYPE_CHECKING:
    import argparse  # which ltx2crossrefxml does without


def run_crossref(given: "argparse.Namespace", _: Files) -> int:
    flags = (name for name in Options._fields if name in given)
    return make_deposits(given.inputs, given.output, Options(**{name: getattr(given, name) for name in flags}))


def make_deposits(inputs: list[Path], output: str | None, options: Options, trace: bool = False) -> int:
    """Write one file for all the papers, or with no ``output`` one beside each. If any fails, write nothing."""
    written, total = [], ""
    with Run(options) as run:
        papers = _traced(run.papers(inputs)) if trace else run.papers(inputs)
        try:
            if output is None:
                written = _write_each(papers, run)
            elif batch := run.batch(papers):
                written, total = _write_together(batch, output, run), f", with {batch.count} articles in all"
        except InputError as fault:
            run.report.refuse(fault)
    show(run.report.diagnostics)
    for path in written:
        say(f"texdeposit: wrote {path}{total * (path == written[-1])}")
    if run.failed and not run.report.has_errors:
        say("texdeposit: nothing was written, because --strict allows no warnings.")
    return int(run.failed)


def _write_together(batch: Batch, output: str, run: Run) -> list[Path]:
    """Returns the files to speak of: none for a single paper, or on standard output."""
    if output == "-" or run.options.as_crossrefware or (os.path.exists(output) and not os.path.isfile(output)):
        if batch.needs_parts:
            raise InputError(
                NOWHERE, ONE_ISSUE_A_FILE, "Name a file with 'texdeposit crossref -o', which makes several."
            )
        write_output(output, xml := batch.xml())
        if len(xml) > batch.max_bytes:
            remedy = "'texdeposit crossref -o FILE' splits it."
            run.report.note(Location(output), "This deposit may be too large for Crossref.", remedy)
        return []
    parts = numbered_files(batch, Path(output), run.files)
    for path, xml in parts.items():
        write_output(str(path), xml)
    set_aside_other_parts(Path(output), parts, run.files)
    return list(parts) if batch.count > 1 else []


def _write_each(papers: Iterable[Paper], run: Run) -> list[Path]:
    deposits: dict[Path, bytes] = {}
    for paper in papers:
        xml = run.deposit([paper])
        named = run.assembler.named_outputs.get(paper.source)
        if (path := named or paper.file(DEPOSIT_SUFFIX)) in deposits:
            raise InputError(Location(str(path)), "Two papers would both be written here.", "Rename one, or use -o.")
        refuse_foreign(path, run.files, is_named=bool(named))
        deposits[path] = xml or b""
    if run.failed:
        return []
    for path, xml in deposits.items():
        write_atomically(path, xml)
    return list(deposits)


def _traced(papers: Iterable[Paper]) -> Iterator[Paper]:
    for paper in papers:
        say(f"reading {paper.file('.rpi')}")
        yield paper
