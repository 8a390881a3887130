"""A pandoc filter that adds identifiers to the cited entries of the document's own .bib files.

example:
  pandoc paper.md --filter texdeposit-ids --citeproc -o paper.pdf
"""

import panflute

from texdeposit.builds.filters.ids import identify_document
from texdeposit.cli.filters import also_a_command, conclude


def finalize(doc: panflute.Doc) -> None:
    conclude(identify_document(doc), doc)


@also_a_command(__doc__)
def main(doc: panflute.Doc | None = None) -> panflute.Doc:
    return panflute.run_filters([], finalize=finalize, doc=doc)


if __name__ == "__main__":
    raise SystemExit(main())
