"""A pandoc filter that writes the document's Crossref deposit, and passes the document on unchanged.

example:
  pandoc paper.md --citeproc --filter texdeposit-crossref -o paper.pdf
"""

import panflute

from texdeposit.builds.filters.crossref import deposit_document
from texdeposit.cli.filters import also_a_command, conclude


def finalize(doc: panflute.Doc) -> None:
    conclude(deposit_document(doc), doc)


@also_a_command(__doc__)
def main(doc: panflute.Doc | None = None) -> panflute.Doc:
    return panflute.run_filters([], finalize=finalize, doc=doc)


if __name__ == "__main__":
    raise SystemExit(main())
