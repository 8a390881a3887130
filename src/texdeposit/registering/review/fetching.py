"""Downloading Crossref's schema into the cache."""

import posixpath
import re
import shutil
import tempfile
from collections.abc import Iterator
from pathlib import Path

from lxml import etree

from texdeposit.model.diagnostics import NOWHERE, Diagnostic, InputError, Location
from texdeposit.model.vocabulary import DEFAULT_SCHEMA
from texdeposit.readers.xml import safe_parser
from texdeposit.registering.review.schemas import VERSION, cached_folder, load_schema
from texdeposit.services.connection import UnavailableError
from texdeposit.services.schemas import SchemaSite

_MOST_FILES = 100


def fetch_schema(version: str = DEFAULT_SCHEMA) -> tuple[Diagnostic, ...]:
    """Download a schema into the cache. Returns what went wrong, if anything."""
    try:
        fetch(version)
    except InputError as fault:
        return (fault.diagnostic,)
    return ()


def fetch(version: str) -> Path:
    """Download a schema with all that it imports. The cache gains it whole, or not at all."""
    if not re.fullmatch(VERSION, version):
        raise InputError(NOWHERE, f"{version} is not a schema's version.", "Give one such as 5.4.0.")
    site, target, paths = SchemaSite(), cached_folder(version), [f"crossref{version}.xsd"]
    try:
        target.parent.mkdir(parents=True, exist_ok=True)
        with tempfile.TemporaryDirectory(dir=target.parent) as scratch:
            folder = Path(scratch, version)
            for path in paths:  # which grows as imports are met
                if len(paths) > _MOST_FILES or not re.fullmatch(r"\w[\w.-]*(?:/\w[\w.-]*)*", path):
                    raise UnavailableError("its files import what no schema would")
                (folder / path).parent.mkdir(parents=True, exist_ok=True)
                (folder / path).write_bytes(data := site.file(path))
                paths += [found for found in dict.fromkeys(_imports(data, path)) if found not in paths]
            load_schema(folder / paths[0])
            shutil.rmtree(target, ignore_errors=True)
            folder.rename(target)
    except (UnavailableError, etree.XMLSyntaxError, InputError) as fault:
        reason = fault if isinstance(fault, UnavailableError) else "what it sent is not a whole schema"
        cause = f"Schema {version} could not be fetched from Crossref: {reason}."
        raise InputError(NOWHERE, cause, "Check the version, or try again later.") from None
    except OSError as fault:
        cause = f"The cache cannot be written: {fault.strerror}."
        raise InputError(Location(str(target)), cause, "Set TEXDEPOSIT_CACHE to another folder.") from None
    return target


def _imports(data: bytes, path: str) -> Iterator[str]:
    for element in etree.fromstring(data, safe_parser()):
        if (location := element.get("schemaLocation")) and "://" not in location:
            yield posixpath.normpath(posixpath.join(posixpath.dirname(path), location))
