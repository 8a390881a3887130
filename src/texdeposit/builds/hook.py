"""What the latexmk hook asks for after a successful build."""

import os
from functools import partial
from pathlib import Path
from typing import NamedTuple

import texdeposit
from texdeposit.databases.finding import Databases
from texdeposit.deposits.run import Options, Run
from texdeposit.files import Files, file_state, write_atomically
from texdeposit.identifiers.adding import Request
from texdeposit.identifiers.in_builds import add_to_own_databases
from texdeposit.model.diagnostics import InputError, Report
from texdeposit.model.settings import Settings
from texdeposit.outputs.updating import DEPOSIT_SUFFIX, set_aside, update
from texdeposit.papers.doors import after_build
from texdeposit.papers.latex.named_databases import database_names, search_for
from texdeposit.papers.paper import Paper, with_recording
from texdeposit.readers.auxfile import read_aux

_STAMP_VERSION = 1


class Outcome(NamedTuple):
    report: Report
    written: list[Path]
    needs_rebuild: bool = False  # because a .bib has gained identifiers


def update_deposit(paper: Paper, out_dir: Path, run_id: str, may_look_up: bool) -> Outcome:
    """Bring the deposit up to date."""
    output, written = out_dir / (paper.job + DEPOSIT_SUFFIX), []
    with Run(partial(after_build, out_dir=out_dir), Options(), Files(Report(), watch=True)) as run:
        files, report, lookups = run.files, run.report, Report()
        try:
            paper.file(".texdeposit").unlink(missing_ok=True)
            paper = with_recording(paper, files)
            settings = run.journals.profile(paper.source.parent).settings
            looks_up = settings.identifiers.on_build and may_look_up
            changed, is_unfinished = _add_identifiers(paper, settings, files, lookups) if looks_up else ([], False)
            if changed:
                return Outcome(lookups, changed, needs_rebuild=True)
            if xml := run.deposit([paper]):
                written = [output] if update(output, xml, files) else []
            elif run.draft:
                report = run.draft
                set_aside(output, files)
            # Without a stamp, the next build comes here again for the look-ups that are left.
            if not (report.has_errors or is_unfinished or (settings.identifiers.on_build and not may_look_up)):
                files.seen[output] = file_state(output)
                write_atomically(paper.file(".texdeposit"), _stamp(run_id, files, report))
        except InputError as fault:
            report.refuse(fault)
        for severity, cause, remedy, places in lookups.diagnostics:
            report.add(severity, places[0], cause, remedy)
        return Outcome(report, written)


def _add_identifiers(paper: Paper, settings: Settings, files: Files, report: Report) -> tuple[list[Path], bool]:
    aux, databases = read_aux(paper.file(".aux"), files), Databases()
    search = search_for(paper, aux, files)
    paths = [path for name in database_names(paper, aux, files) for path in databases.find(name, search)]
    prints_any_doi = paper.recording and any(path.name == "url.sty" for path in paper.recording.read(".sty"))
    request = Request(keys=aux.cited, folders=search.xtx_folders, avoid_tex_signs=not prints_any_doi)
    return add_to_own_databases(paths, request, paper.folder, settings, report)


def _stamp(run_id: str, files: Files, report: Report) -> bytes:
    """What hook.pl needs to tell that nothing has changed, and to repeat this run's messages."""
    files.exists(Path(texdeposit.__file__))  # so that an upgrade counts as a change
    lines = [f"texdeposit stamp {_STAMP_VERSION} {run_id}".encode()]
    for path, state in files.seen.items():
        size, nanoseconds = state or ("-", "-")
        lines.append(os.fsencode(f"{size} {nanoseconds} {path}"))
    lines += (f"say {message}".encode(errors="replace") for message in report.diagnostics)
    return b"\n".join(lines) + b"\n"
