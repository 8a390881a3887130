"""crossrefware's configuration file, which is Perl. Plain assignments are read here; code is left to perl."""

import re
from collections.abc import Callable
from contextlib import ExitStack, closing
from pathlib import Path

from texdeposit.model.diagnostics import Location, Report, nearest
from texdeposit.model.records import Depositor, Journal
from texdeposit.model.settings import Settings
from texdeposit.model.text import clean
from texdeposit.readers.perl import PerlConfiguration

_VARIABLES = {
    "depositor.name": "depositorName",
    "depositor.email": "depositorEmail",
    "depositor.registrant": "registrant",
    "journal.title": "fullTitle",
    "journal.abbrev_title": "abbrevTitle",
    "journal.issn": "issn",
    "journal.coden": "coden",
    "timestamp": "timestamp",
    "batch_id": "batchId",
}
_TYPES = "BibentryToCrossref"
_GAP = r"(?:\s|#.*)*+"
# A double-quoted "@" is taken as it stands: Perl would swallow the rest of an e-mail address.
_LITERAL = r"""'(?:[^'\\]|\\[\s\S])*+'|"(?:[^"\\$]|\\[@$"\\])*+"|[0-9]+"""
_STATEMENT = re.compile(
    rf"{_GAP}(?:(?:(?:our|my)\s+)?(?:\$(\w+)\s*=\s*({_LITERAL})|(%){_TYPES}\s*=\s*\(((?:#.*|[^()$#])*+)\))"
    rf"|use (?:strict|warnings|utf8)|1|){_GAP}(?:;|\Z)"
)
# crossrefware's own defaults, which its sample file leaves in place to mean "none".
_UNSET = ("ABBR. TTL.", "CODEN")


def read_cfg(text: str, path: Path, report: Report, cleanup: ExitStack) -> Settings:
    """``cleanup`` is given the perl process to end, if the file needs one."""
    rewrite: Callable[[str], str] | None = None
    if plain := _plain_assignments(text):
        values, types = plain
    else:
        perl = PerlConfiguration(path)
        cleanup.callback(perl.close)
        values, types, rewrite = perl.load(text, list(_VARIABLES.values()))
    lines = {
        match[1].lower(): Location(str(path), number)
        for number, line in enumerate(text.split("\n"), 1)
        if (match := re.match(r"\s*+(?:our |my )?\s*[$%](\w+)\s*=(?!~)", line))
    }
    known = {name.lower(): name for name in _VARIABLES.values()}
    for name in values:
        if name.lower() not in known:
            remedy = f"The nearest is ${known[nearest(name.lower(), known, cutoff=0)]}."
            where = lines.get(name.lower(), Location(str(path)))
            report.warn(where, f"The variable ${name} is unknown, so it was ignored.", remedy)
    given = {name.lower(): _as_text(value) for name, value in values.items() if value not in _UNSET}

    def get(key: str) -> str:
        return given.get(_VARIABLES.get(key, "").lower(), "")

    places = {key: lines[name.lower()] for key, name in _VARIABLES.items() if name.lower() in lines}
    if _TYPES.lower() in lines:
        places |= {f"citation_types.{name.lower()}": lines[_TYPES.lower()] for name in types}
    return Settings(
        Location(str(path)),
        places,
        spellings={key: f"${name}" for key, name in _VARIABLES.items()},
        citation_types={name.lower(): kind.lower() for name, kind in types.items()},
        depositor=Depositor(*(get(f"depositor.{key}") for key in Depositor._fields)),
        journal=Journal(*(get(f"journal.{key}") for key in Journal._fields)),
        timestamp=get("timestamp"),
        batch_id=get("batch_id"),
        rewrite=rewrite,
    )


def read_variables(text: str, path: Path, names: list[str]) -> dict[str, str]:
    """For the .cfg files of crossrefware's other commands."""
    if plain := _plain_assignments(text):
        return plain[0]
    with closing(PerlConfiguration(path)) as perl:
        return perl.load(text, names)[0]


def _plain_assignments(text: str) -> tuple[dict[str, str], dict[str, str]] | None:
    values: dict[str, str] = {}
    types: dict[str, str] = {}
    at = 0
    while at < len(text):
        if not (match := _STATEMENT.match(text, at)):
            return None
        at = match.end()
        if match[1]:
            values[match[1]] = _unquoted(match[2])
        elif match[3]:
            words = [_unquoted(word) for word in re.findall(rf"#.*|({_LITERAL}|\w+)", match[4]) if word]
            if len(words) % 2:
                return None
            types = dict(zip(words[::2], words[1::2], strict=True))
    return values, types


def _unquoted(literal: str) -> str:
    if literal[0] not in "'\"":
        return literal
    return re.sub(r"\\([\\'])" if literal[0] == "'" else r"\\(.)", r"\1", literal[1:-1])


def _as_text(value: str) -> str:
    """crossrefware pastes values into its XML, so existing files write "&amp;" for "&"."""
    if "&" in value:
        from html import unescape

        value = re.sub(r"&#?\w{1,10};", lambda entity: unescape(entity[0]), value)
    return clean(value).strip()
