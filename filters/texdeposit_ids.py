"""A pandoc filter that adds identifiers to the cited entries of the document's own .bib files.

example:
  pandoc paper.md --filter texdeposit-ids --citeproc -o paper.pdf
"""

from texdeposit.cli.filters import Outcome, run_filter


def main() -> int:
    return run_filter(__doc__, _job)


def _job(ast: bytes) -> Outcome:
    from texdeposit.jobs.filters.ids import identify_document

    return identify_document(ast)
