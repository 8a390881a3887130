"""Where the text of an article's abstracts is found."""

import re
from collections.abc import Iterator

from texdeposit.latex.source import Cursor, Lines, blank_comments
from texdeposit.model.diagnostics import Location, Report
from texdeposit.model.records import Sourced
from texdeposit.readers.rpi.lines import Rpi
from texdeposit.readers.texsource import Piece, is_quoted


def abstract_sources(rpi: Rpi, paper: list[Piece], report: Report) -> Iterator[tuple[Sourced, str]]:
    """The TeX of each abstract, with the name of its language if that is known."""
    if (stated := rpi["abstract"]).value:
        # aomart marks off one for each language.
        parts = re.split(r"<(?:begin abstract (\w*)|end abstract \w*)>", stated.value)
        for language, text in zip(["", *parts[1::2]], parts[::2], strict=True):
            yield Sourced(text, stated.where), language or ""
        return
    starts = list(rpi.groups("abstract.start", "abstract"))
    found = []
    for start, details in starts:
        lines = [value for key, value in details if key == "line"]
        language = "".join(value.value for key, value in details if key == "language")
        copied = Piece(blank_comments("\n".join(line.value for line in lines)), (lines or [start])[0].where)
        found += [(text, language) for text in environments_in([copied])[:1]]
    if starts and not found:
        # Under -jobname the package cannot find the source to copy from.
        found = [(text, "") for text in environments_in(paper)[: len(starts)]]
    if starts and not found:
        warn_of_lost_abstract(starts[0][0].where, report)
    yield from found


def warn_of_lost_abstract(where: Location, report: Report) -> None:
    cause = "The text of the abstract could not be found, so it was left out."
    report.warn(where, cause, "Give it as \\texdeposit{abstract={…}}.")


def environments_in(pieces: list[Piece], name: str = "abstract") -> list[Sourced]:
    found: list[Sourced] = []
    is_open = False
    for text, where, is_package in pieces:
        at, lines = 0, Lines(text, where)
        for mark in () if is_package else re.finditer(rf"\\(begin|end)\s*\{{{re.escape(name)}\}}", text):
            if not is_open and is_quoted(text, mark.start()):
                continue
            if mark[1] == "begin":
                cursor = Cursor(text, mark.end(), where)
                if text.startswith("[", mark.end()):
                    cursor.optional()
                at = cursor.at
                found.append(Sourced("", lines.at(at)))
            elif is_open:
                found[-1] = found[-1]._replace(value=found[-1].value + text[at : mark.start()])
            is_open = mark[1] == "begin"
        if is_open:
            found[-1] = found[-1]._replace(value=found[-1].value + text[at:])
    return found[:-1] if is_open else found
