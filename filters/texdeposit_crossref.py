"""A pandoc filter that writes the document's Crossref deposit, and passes the document on unchanged.

example:
  pandoc paper.md --citeproc --filter texdeposit-crossref -o paper.pdf
"""

from texdeposit.cli.filters import Outcome, run_filter


def main() -> int:
    return run_filter(__doc__, _job)


def _job(ast: bytes) -> Outcome:
    from texdeposit.jobs.filters.crossref import deposit_document

    return deposit_document(ast)
