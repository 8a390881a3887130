"""Running ``texdeposit submit`` and ``texdeposit status``."""

import argparse
import sys
from collections.abc import Callable, Iterable
from functools import cache
from getpass import getpass
from pathlib import Path

from texdeposit.cli.console import say, show
from texdeposit.files import Files
from texdeposit.model.diagnostics import InputError, Location, counted
from texdeposit.registering.uploads.access import Login, read_login
from texdeposit.registering.uploads.following import Followed, follow, recent
from texdeposit.registering.uploads.sending import prepare, send

_NOT_FINAL = 3


def run_submit(given: argparse.Namespace, files: Files) -> int:
    parcels = prepare(given.files, given.live, given.again, given.schema_dir, files)
    show(files.report.take())
    if not parcels:
        say("texdeposit: nothing was sent.")
        return 1
    if given.dry_run:
        for path, xml, upload, _ in parcels:
            print(
                f"{path} would go to {upload.system} as {upload.name}: {len(xml):,} bytes, stamped {upload.timestamp}."
            )
            print("".join(f"  {doi}\n" for doi in upload.dois), end="")
        return 0
    login, sent = _login(given, files), []
    for at, parcel in enumerate(parcels):
        try:
            sent.append(Followed(send(parcel, login()), parcel.record))
        except InputError as fault:
            files.report.refuse(fault)
            for path, *_ in parcels[at + 1 :]:
                files.report.error(
                    Location(str(path)), "This file was not sent.", "The same command sends what is left."
                )
            return 1
        print(
            f"{parcel.upload.system} received {parcel.path}, with {counted(len(parcel.upload.dois), 'DOI')}.",
            flush=True,
        )
    if given.wait:
        say(f"texdeposit: waiting up to {counted(given.timeout, 'minute')} for the result; Ctrl-C does no harm.")
        return _shown(follow(sent, login, given.timeout * 60))
    print("Received is not registered: 'texdeposit status' gives the result, usually within minutes.")
    return 0


def run_status(given: argparse.Namespace, files: Files) -> int:
    return _shown(follow(recent(given.files, files), _login(given, files), given.wait * given.timeout * 60))


def _login(given: argparse.Namespace, files: Files) -> Callable[[], Login]:
    """Read only when it is first needed."""
    ask = (lambda name: getpass(f"Crossref password for {name}: ")) if sys.stdin.isatty() else None
    return cache(lambda: read_login(given.config, given.files[0].parent if given.files else Path(), files, ask))


def _shown(uploads: Iterable[Followed]) -> int:
    outcomes = set()
    for one in uploads:
        print(one.summary)
        print("".join(f"  {result}\n" for result in one.results if one.upload.state == "completed"), end="", flush=True)
        outcomes |= {result.outcome for result in one.results}
    return 1 if "refused" in outcomes else _NOT_FINAL if "waiting" in outcomes else 0
