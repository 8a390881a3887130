"""Running ``texdeposit refs``."""

import argparse

from texdeposit.cli.console import show, write_output
from texdeposit.files import Files
from texdeposit.lists.api import reference_list
from texdeposit.model.diagnostics import has_errors


def run_refs(given: argparse.Namespace, _: Files) -> int:
    result = reference_list(given.input, to=given.to, offline=given.offline, config=given.config, xslt=given.xslt)
    show(result.diagnostics)
    if result.data is not None:
        write_output(given.output, result.data, ending=".bib" if given.to == "bibtex" else ".xml")
    return int(has_errors(result.diagnostics))
