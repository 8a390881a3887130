"""crossrefware's ``ltx2crossrefxml``, with its flags and defaults."""

import sys
from collections.abc import Sequence
from pathlib import Path

from texdeposit import __version__
from texdeposit.cli.console import exit_status, expanded, say
from texdeposit.cli.perl_options import UsageError, parse_options
from texdeposit.model.vocabulary import SCHEMAS

_USAGE = "usage: ltx2crossrefxml [-c CONFIG] [-o OUTPUT] [--rpi-is-xml] PAPER..."
_HELP = f"""\
{_USAGE}

Write one Crossref deposit from each paper's .rpi, .bbl, .aux and .bib files.
Flags take one dash or two, and may stand anywhere.

  -c, --config FILE   a crossrefware .cfg or a texdeposit.toml
                      (default: the nearest texdeposit.toml)
  -o, --output FILE   where to write (default: standard output)
  --rpi-is-xml        titles and authors in the .rpi are XML, not TeX
  --input-is-xml      the same
  --schema VERSION    5.4.0 (the default) or 5.5.0
  --strict            fail on warnings too
  --debug             name each file as it is read
  --help, --version

example:
  ltx2crossrefxml -c journal.cfg one/paper.tex two/paper.tex -o issue.xml
"""
_OPTIONS = (
    "config|c=",
    "output|o=",
    "rpi-is-xml|input-is-xml!",
    "schema=",
    "strict",
    "debug!",
    "help|?",
    "version",
)


def main(arguments: Sequence[str] | None = None) -> int:
    try:
        given, inputs = parse_options(sys.argv[1:] if arguments is None else arguments, _OPTIONS)
        if given.keys() & {"help", "version"}:
            print(_HELP.rstrip() if "help" in given else f"ltx2crossrefxml (texdeposit) {__version__}")
            return 0
        if not inputs:
            raise UsageError("name at least one paper")
        if given.get("schema", SCHEMAS[0]) not in SCHEMAS:
            raise UsageError(f"the schema must be {' or '.join(SCHEMAS)}")
    except UsageError as fault:
        say(f"{_USAGE}\nltx2crossrefxml: error: {fault}")
        return 2
    return exit_status(lambda: _run(given, inputs))


def _run(given: dict[str, str], inputs: list[str]) -> int:
    from texdeposit.cli.crossref import make_deposits
    from texdeposit.jobs.options import Options

    options = Options(
        config=Path(given["config"]) if given.get("config") else None,
        schema=given.get("schema"),
        strict="strict" in given,
        rpi_is_xml="rpi-is-xml" in given,
        as_crossrefware=True,
    )
    return make_deposits(expanded(map(Path, inputs)), given.get("output") or "-", options, trace="debug" in given)
