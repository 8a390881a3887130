"""Finding, reading and checking a journal's settings, once however many papers share them."""

import os
import re
from contextlib import ExitStack
from pathlib import Path
from typing import NamedTuple

from texdeposit.files import Files
from texdeposit.latex.converter import Converter
from texdeposit.latex.source import blank_comments
from texdeposit.model.diagnostics import NOWHERE, InputError, Location, Report
from texdeposit.model.settings import Settings
from texdeposit.readers.cfg import read_cfg
from texdeposit.readers.settings import read_settings
from texdeposit.readers.texsource import learn_from, with_inputs
from texdeposit.rules.settings import check_settings

SETTINGS_FILE = "texdeposit.toml"


class Profile(NamedTuple):
    settings: Settings
    converter: Converter  # knows the journal's macros; each paper works on a copy


def nearest_settings(folder: Path, files: Files) -> Path | None:
    """In the folder or the nearest one above, spelt relative to the working folder if the folder was."""
    start = Path(os.path.abspath(folder))
    found = files.first(place / SETTINGS_FILE for place in (start, *start.parents))
    return Path(os.path.relpath(found)) if found and not folder.is_absolute() else found


def is_toml(path: Path, text: str) -> bool:
    return path.suffix.lower() == ".toml" or bool(
        re.search(r"(?im)^\[(?:journal|depositor|identifiers|crossref)\]", text)
    )


class Journals:
    def __init__(self, named: Path | None, files: Files, report: Report, cleanup: ExitStack) -> None:
        self._named, self._files, self._report, self._cleanup = named, files, report, cleanup
        self._by_folder: dict[Path, Path | None] = {}
        self._by_file: dict[Path | None, Profile] = {}

    def profile(self, folder: Path) -> Profile:
        """Where settings are missing or unreadable, blank ones stand in, so that the paper's faults show too."""
        if not self._named and folder not in self._by_folder:
            self._by_folder[folder] = nearest_settings(folder, self._files)
        path = self._named or self._by_folder[folder]
        if path not in self._by_file:
            try:
                self._by_file[path] = self._load(path, folder)
            except InputError as fault:
                self._report.refuse(fault)
                self._by_file[path] = Profile(Settings(NOWHERE, {}, {}, {}), Converter(self._report))
        return self._by_file[path]

    def _load(self, path: Path | None, folder: Path) -> Profile:
        if path is None:
            cause = f"No {SETTINGS_FILE} was found in this folder or any above it."
            remedy = "Run 'texdeposit init', or name the settings with -c."
            raise InputError(Location(os.path.abspath(folder)), cause, remedy)
        text = self._files.read(path)
        if is_toml(path, text):
            settings = read_settings(text, path, self._report)
        else:
            settings = read_cfg(text, path, self._report, self._cleanup)
        settings = check_settings(settings, self._report)
        converter = Converter(self._report, settings.rewrite)
        if settings.macros:
            self._learn(settings.macros, settings.place("journal.macros"), converter)
        return Profile(settings, converter)

    def _learn(self, path: Path, named_at: Location, converter: Converter) -> None:
        if not self._files.exists(path):
            cause = f"The macro file {path} does not exist."
            self._report.error(named_at, cause, "Give its path from the folder of the settings.")
            return
        text = blank_comments(self._files.read(path))
        learn_from(converter, with_inputs(text, Location(str(path), 1), path.parent, self._files), "journal")
        converter.fix_definitions()
