"""Running ``texdeposit check`` and ``texdeposit schema``."""

import argparse

from texdeposit.cli.console import say, show, write_output
from texdeposit.files import Files
from texdeposit.model.vocabulary import SCHEMAS
from texdeposit.registering.review.checking import check_deposits
from texdeposit.registering.review.fetching import fetch


def run_check(given: argparse.Namespace, _: Files) -> int:
    check = check_deposits(given.inputs, config=given.config, schema_dir=given.schema_dir, strict=given.strict)
    if given.json:
        write_output("-", check.json().encode())
    else:
        show(check.diagnostics)
    say(f"texdeposit: {check}")
    if given.html:
        write_output(given.html, check.html(), ending=".html")
        say(f"texdeposit: wrote {given.html}")
    return int(not check.passed)


def run_schema(given: argparse.Namespace, _: Files) -> int:
    for version in given.versions or SCHEMAS:
        say(f"texdeposit: wrote {fetch(version)}")
    return 0
