"""Running ``texdeposit jats`` and ``odf2jats``."""

import argparse
from pathlib import Path

from texdeposit.cli.console import say, show, write_output
from texdeposit.files import Files
from texdeposit.fulltext.converting import JATS_SUFFIX, jats_article, write_images
from texdeposit.outputs.replacing import refuse_foreign


def run_jats(given: argparse.Namespace, files: Files) -> int:
    output = given.output or str(given.manuscript.with_suffix(JATS_SUFFIX))
    if not given.output:
        refuse_foreign(Path(output), files)
    result = jats_article(
        given.manuscript,
        config=given.config,
        metadata=given.metadata,
        source_format=given.source_format,
        find_dois=given.find_dois,
    )
    show(result.diagnostics)
    if result.xml is None or (given.strict and any(one.severity != "note" for one in result.diagnostics)):
        return 1
    write_images(result.images, Path(output).parent, files)
    write_output(output, result.xml)
    if not given.output:
        say(f"texdeposit: wrote {output}")
    return 0
