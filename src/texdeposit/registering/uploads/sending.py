"""Checking deposits and uploading each once."""

import hashlib
import os
import re
import time
from collections.abc import Iterable
from pathlib import Path
from typing import NamedTuple

from lxml import etree

from texdeposit.deposits.run import timestamp_now
from texdeposit.files import Files
from texdeposit.model.diagnostics import InputError, Location
from texdeposit.model.uploads import Upload
from texdeposit.readers.deposit import read_deposit
from texdeposit.readers.xml import text_of
from texdeposit.registering.review.checking import Checker
from texdeposit.registering.uploads.record import Record
from texdeposit.registering.uploads.results import latest_timestamp, results
from texdeposit.registering.uploads.troubles import explained
from texdeposit.services.deposits import Login, Queue, QueueError


class Parcel(NamedTuple):
    path: Path
    xml: bytes
    upload: Upload
    record: Record


def prepare(paths: Iterable[Path], is_live: bool, again: bool, schema_dir: Path | None, files: Files) -> list[Parcel]:
    """All the files, ready to go; or none, if any has an error."""
    checker, parcels = Checker(files.report, schema_dir, is_live), list[Parcel]()
    repeats: dict[Path, str] = {}
    for path in dict.fromkeys(paths):
        try:
            if path.suffix.lower() != ".xml":
                remedy = "Make one with 'texdeposit crossref', and review it with 'texdeposit check'."
                raise InputError(Location(str(path)), "Only a deposit's .xml file can be submitted.", remedy)
            checker.add_file(data := files.read_bytes(path), str(path))
            record = Record(path.parent, files)
            earlier = record.uploads()
            parcels.append(_stamped(path, data, is_live, record, [*earlier, *(one.upload for one in parcels)]))
            if not again and (cause := _as_repeat(parcels[-1], earlier)):
                repeats[parcels.pop().path] = cause
        except InputError as fault:
            files.report.refuse(fault)
    checker.compare_articles()
    for path, cause in repeats.items():  # among others, as when a broken run is resumed, one is just passed over
        remedy = "See 'texdeposit status'; --again sends it all the same."
        files.report.add("note" if parcels else "error", Location(str(path)), cause, remedy)
    return [] if files.report.has_errors else parcels


def send(parcel: Parcel, login: Login) -> Upload:
    """The record is written first, so that an upload which is cut short is not forgotten."""
    upload, record = parcel.upload, parcel.record
    record.save(upload)
    try:
        Queue(upload.is_live).upload(upload.name, parcel.xml, login)
    except QueueError as fault:
        if fault.trouble != "lost":
            record.save(upload._replace(state="refused"))
        outcome = (
            "The file may have arrived, so do not send it again yet."
            if fault.trouble == "lost"
            else "The file was not received."
        )
        raise explained(fault, upload, Location(str(parcel.path)), outcome) from None
    record.save(upload := upload._replace(state="received"))
    return upload


def _stamped(path: Path, data: bytes, is_live: bool, record: Record, earlier: list[Upload]) -> Parcel:
    root = read_deposit(data, str(path))
    stamps, ids = list(root.iter("{*}timestamp")), list(root.iter("{*}doi_batch_id"))
    own = [int(text) for stamp in stamps if re.fullmatch("[0-9]{1,30}", text := text_of(stamp))]
    latest = max([0, *own, *map(latest_timestamp, earlier)])
    # Timestamps compare as numbers, so ours must be no shorter than another tool's.
    timestamp = max(latest + 1, int(timestamp_now().ljust(len(str(latest)), "0")))
    stem = f"{re.sub('[^A-Za-z0-9]+', '-', path.stem)[:40].strip('-') or 'deposit'}-{timestamp}-{os.urandom(3).hex()}"
    for element in (*stamps, *ids):
        element.text = ""
    digest = hashlib.sha256(etree.tostring(root, method="c14n")).hexdigest()
    for element in (*stamps, *ids):
        element.text = stem if element in ids else str(timestamp)
    dois = [text_of(doi) for doi in root.iterfind(".//{*}doi_data/{*}doi")]
    dois = dois or [text_of(doi) for doi in root.iterfind("{*}body/*/{*}doi")]
    now = time.strftime("%Y-%m-%d %H:%M:%S UTC", time.gmtime())
    upload = Upload(f"{stem}.xml", record.name_of(path), is_live, now, timestamp, digest, dois, "sending", [])
    return Parcel(path, etree.tostring(root, encoding="UTF-8", xml_declaration=True), upload, record)


def _as_repeat(parcel: Parcel, earlier: list[Upload]) -> str:
    """Going back to what an older upload said is no repeat."""
    dois = set(parcel.upload.dois)
    taken = (one for one in reversed(earlier) if one.is_live == parcel.upload.is_live and one.state != "refused")
    last = next((one for one in taken if not dois.isdisjoint(one.dois)), None)
    if last and last.digest == parcel.upload.digest and all(one.outcome != "refused" for one in results(last)):
        fate = "and went through" if last.state == "completed" else "and its result is not known yet"
        return f"The same deposit was sent to {last.system} at {last.time}, {fate}."
    return ""
