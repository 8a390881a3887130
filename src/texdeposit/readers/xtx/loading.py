"""Databases with all that they include, as one set of definitions."""

import os
from collections.abc import Iterable
from functools import cache
from pathlib import Path

from texdeposit.files import Files
from texdeposit.model.diagnostics import NOWHERE, InputError, Location, Report
from texdeposit.readers.bib.fields import MAX_FIELDS
from texdeposit.readers.bib.index import bibinputs
from texdeposit.readers.xtx.syntax import Fields, Layer, Statement, XtxFile
from texdeposit.readers.xtx.types import NAME_FIELDS, ObjectType, standard_types

_OUR_FOLDER = Path(__file__).with_name("library")
_MAX_INCLUDE_DEPTH = 30


class Definition:
    """An object as it was written, with the defaults that were in force and any later extensions."""

    __slots__ = ("defaults", "keys", "kind", "layers", "type", "where")

    def __init__(self, statement: Statement, kind: str, object_type: ObjectType, defaults: Layer) -> None:
        self.kind, self.type, self.defaults, self.where = kind, object_type, defaults, statement.where
        self.keys, self.layers = statement.keys, statement.layers


class Library:
    def __init__(
        self, folders: Iterable[Path], files: Files, types: dict[str, ObjectType] | None = None, strict: bool = False
    ) -> None:
        """Databases are sought beside the file that names them, in ``folders``, and in those of BIBINPUTS."""
        self._folders, self._files = [*folders, *bibinputs(Path()), _OUR_FOLDER], files
        self.report, self.types, self.strict = files.report, types or standard_types(), strict
        self.by_key: dict[str, Definition] = {}
        self.definitions: dict[Definition, None] = {}
        self.paths: dict[str, Path] = {}
        self.texts: dict[str, list[tuple[str, Location]]] = {"preamble": [], "titlephrase": [], "titlesmall": []}
        self.condition_fields: set[str] = set()
        self.strings: dict[str, str] = {}
        self.months: dict[str, Definition] = {}  # since a work may have a key such as "may"
        self._any_case: dict[str, Definition] = {}
        self._open: list[str] = []
        self._first_contents = cache(_contents)  # as an object stood when it was first repeated
        self.include("standard.xtx", NOWHERE)

    def find(self, name: str, first: Path | None = None) -> Path | None:
        endings = [""] if name.lower().endswith((".xtx", ".bib")) else [".xtx", ".bib"]
        folders = [first, *self._folders] if first else self._folders
        return self._files.first(folder / (name + ending) for ending in endings for folder in folders)

    def include(self, name: str, where: Location, first: Path | None = None) -> None:
        if path := self.find(name, first):
            self.load(path, where)
        else:
            self.report.error(
                where, f"The database {name} was not found.", "Name its folder with --dir or in BIBINPUTS."
            )

    def load(self, path: Path, named_at: Location = NOWHERE, text: str | None = None) -> None:
        """Each file is read once, however often it is included."""
        real = os.path.realpath(path)
        if real in self._open or len(self._open) > _MAX_INCLUDE_DEPTH:
            cause = f"{path.name} comes to include itself." if real in self._open else "Includes are nested too deep."
            self.report.error(named_at, cause, "Remove this @include.")
        elif real not in self.paths:
            self.paths[real] = path
            self._open.append(real)
            try:
                self._read(XtxFile(self._files.read(path) if text is None else text, str(path), self.strings), path)
            except InputError as fault:
                self.report.refuse(fault)
            self._open.pop()

    def parent(self, crossref: str) -> Definition | None:
        """As in BibTeX, this key may be in any letter case."""
        return self.by_key.get(crossref) or self._any_case.get(crossref.lower())

    @property
    def publications(self) -> list[Definition]:
        return [definition for definition in self.definitions if definition.type.is_publication]

    @property
    def own_paths(self) -> list[Path]:
        return [path for path in self.paths.values() if path.parent != _OUR_FOLDER]

    def _read(self, file: XtxFile, path: Path) -> None:
        defaults = Layer({}, {}, file)
        for statement in file.statements(self.report):
            kind = statement.kind
            self.condition_fields.update(name for layer in statement.layers[1:] for name in layer.conditions)
            if kind == "include":
                self.include(statement.keys[0], statement.where, None if path.parent == _OUR_FOLDER else path.parent)
            elif kind == "default":
                defaults = Layer({}, defaults.fields | statement.layers[0].fields, file)
                _limit(len(defaults.fields), "fields with a @default", statement)
            elif kind in self.texts:
                self.texts[kind].append((statement.keys[0], statement.where))
            elif kind == "extend":
                self._extend(statement)
            elif kind != "comment":
                self._define(statement, defaults)

    def _define(self, statement: Statement, defaults: Layer) -> None:
        kind, fields = statement.kind, statement.layers[0].fields
        if kind == "conference" and "title" in fields:  # BibTeX's other name for @inproceedings
            kind = "inproceedings"
        if not (object_type := self.types.get(kind)):
            base = "string" if "title" not in fields and not fields.keys().isdisjoint(NAME_FIELDS) else "misc"
            object_type = self.types[base].derived(kind)
            if self.strict:
                self.report.warn(statement.where, f"The type @{kind} is unknown, so it is read as @{base}.", "")
        new = Definition(
            statement, kind, object_type, defaults if object_type.is_publication else Layer({}, {}, defaults.file)
        )
        for key in statement.keys:
            old = self.by_key.setdefault(key, new)
            if old is not new and Path(old.where.file).parent == _OUR_FOLDER:
                self.definitions.pop(old, None)
                self.by_key[key] = old = new
            if old is new:
                self.definitions[new] = None
                self.months.update({key.lower(): new} if kind == "month" else {})
                self._any_case.setdefault(key.lower(), new)
            elif self._first_contents(old) != _contents(new):
                _warn_of_twin(self.report, key, new, old, "is defined otherwise")
            elif self.strict:
                _warn_of_twin(self.report, key, new, old, "is also defined")

    def _extend(self, statement: Statement) -> None:
        known = list(dict.fromkeys(self.by_key[key] for key in statement.keys if key in self.by_key))
        if len(known) != 1:
            what = "names different objects" if known else "names no object that is defined above"
            self.report.error(statement.where, f"This @extend of {' = '.join(statement.keys)} {what}.", "Correct it.")
            return
        _limit(len(known[0].layers) + len(statement.layers), "extensions and conditions of one object", statement)
        known[0].layers += statement.layers
        known[0].keys = tuple(dict.fromkeys((*known[0].keys, *statement.keys)))
        self.by_key.update(dict.fromkeys(statement.keys, known[0]))


def _limit(count: int, what: str, statement: Statement) -> None:
    if count > MAX_FIELDS:
        raise InputError(statement.where, f"This makes more than {MAX_FIELDS} {what}.", "Remove or join some.")


def _warn_of_twin(report: Report, key: str, new: Definition, old: Definition, how: str) -> None:
    report.warn(new.where, f"{key} {how} at {old.where}, and that one is used.", "Remove one, or use @extend.")


def _contents(definition: Definition) -> object:
    def values(fields: Fields) -> dict[str, str]:
        return {"name" if name == "longname" else name: value.literal for name, value in fields.items()}

    first, *others = definition.layers
    conditional = [(values(layer.conditions), values(layer.fields)) for layer in others]
    return definition.kind, values(definition.defaults.fields | first.fields), conditional
