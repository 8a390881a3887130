"""A pandoc filter that writes the document as JATS, and passes it on unchanged.

example:
  pandoc paper.md --citeproc --filter texdeposit-jats -o paper.pdf
"""

from texdeposit.cli.filters import Outcome, run_filter


def main() -> int:
    return run_filter(__doc__, _job)


def _job(ast: bytes) -> Outcome:
    from texdeposit.jobs.filters.jats import convert_document

    return convert_document(ast)
