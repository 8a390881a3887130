"""The local record of uploads: a folder with one small file for each, so that colleagues can share and merge it."""

import json
import os
from pathlib import Path

from texdeposit.files import Files, write_atomically
from texdeposit.journals import nearest_settings
from texdeposit.model.diagnostics import InputError, Location
from texdeposit.model.uploads import LogRecord, Upload

FORMAT_VERSION = 1
FOLDER = "texdeposit-uploads"


class Record:
    def __init__(self, near: Path, files: Files) -> None:
        """The one beside the nearest settings; with no settings, the nearest there is, or a new one in ``near``."""
        start, settings = Path(os.path.abspath(near)), nearest_settings(near, files)
        homes = [settings.parent] if settings else [one for one in (start, *start.parents) if (one / FOLDER).is_dir()]
        self.home, self._files = Path(os.path.abspath([*homes, start][0])), files

    def name_of(self, path: Path) -> str:
        return Path(os.path.relpath(path, self.home)).as_posix()

    def uploads(self) -> list[Upload]:
        """Oldest first."""
        found = map(self._read, (self.home / FOLDER).glob("*.json"))
        return sorted(found, key=lambda upload: (upload.time, upload.timestamp, upload.is_live))

    def save(self, upload: Upload) -> None:
        try:
            (self.home / FOLDER).mkdir(exist_ok=True)
        except OSError as fault:
            cause = f"The record of uploads cannot be made: {fault.strerror}."
            raise InputError(
                Location(str(self.home / FOLDER)), cause, "Work in a folder that you may write to."
            ) from None
        stored = {"version": FORMAT_VERSION, **upload._asdict(), "log": [one._asdict() for one in upload.log]}
        write_atomically((self.home / FOLDER / upload.name).with_suffix(".json"), json.dumps(stored, indent=1).encode())

    def _read(self, path: Path) -> Upload:
        where = Location(os.path.relpath(path))
        try:
            stored = json.loads(self._files.read(path))
            if stored.pop("version") > FORMAT_VERSION:
                raise InputError(where, "A newer texdeposit wrote this record.", "Upgrade texdeposit.")
            upload = Upload(**stored | {"log": [LogRecord(**one) for one in stored["log"]]})
            if upload.name != f"{path.stem}.xml" or not isinstance(upload.timestamp, int):
                raise ValueError
            return upload
        except (ValueError, LookupError, TypeError, AttributeError, RecursionError):
            remedy = "Restore it; or delete it, if you know what became of that upload."
            raise InputError(where, "This record of an upload is damaged.", remedy) from None
