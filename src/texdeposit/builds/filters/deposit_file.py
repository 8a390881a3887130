"""Which file holds a document's deposit. pandoc does not tell a filter where its own output goes."""

import re
from pathlib import Path
from typing import NamedTuple

from lxml import etree

from texdeposit.files import Files
from texdeposit.model.diagnostics import InputError
from texdeposit.model.names import letters
from texdeposit.outputs.replacing import is_ours
from texdeposit.outputs.updating import DEPOSIT_SUFFIX, set_aside, update
from texdeposit.readers.pandoc.article import doi_node
from texdeposit.readers.pandoc.meta import Node
from texdeposit.readers.xml import safe_parser


class Identity(NamedTuple):
    """What tells one paper's deposit from another's."""

    doi: str
    title: str
    place: str | None  # its authors, issue and pages, if they are known

    def is_same_paper(self, other: "Identity") -> bool:
        return self.doi.lower() == other.doi.lower() or (
            self.title == other.title and self.place in (None, other.place)
        )


def identity(xml: bytes) -> Identity:
    try:
        root = etree.fromstring(xml, safe_parser())
    except etree.XMLSyntaxError:
        return Identity("", "", "")

    def text(*tags: str) -> str:
        return letters(
            "".join(str(part) for tag in tags for one in root.iterfind(f".//{{*}}{tag}") for part in one.itertext())
        )

    place = text("surname", "journal_issue", "publication_date", "pages", "item_number")
    return Identity(
        "".join([doi.text or "" for doi in root.iterfind(".//{*}doi_data/{*}doi")][-1:]), text("title"), place
    )


def keep_deposit(xml: bytes | None, meta: Node, files: Files) -> list[Path]:
    """Write the deposit, or with none set the old one aside."""
    own = identity(xml) if xml else Identity(doi_node(meta).address(), letters(meta.get("title").text()), None)
    if not (output := _output(meta, own, files)):
        return []
    if not xml:
        set_aside(output, files)
        return []
    for path in () if meta.get("crossref-output") else Path().glob(f"10.*{DEPOSIT_SUFFIX}"):
        if path != output and is_ours(path, files) and identity(files.read_bytes(path))[1:] == own[1:]:
            set_aside(path, files)  # this paper's, from before its DOI was corrected
    return [output] if update(output, xml, files, is_named=bool(meta.get("crossref-output"))) else []


def _output(meta: Node, own: Identity, files: Files) -> Path | None:
    """``crossref-output``; else after the one bibliography, if it is in the working folder; else after the DOI."""
    if named := meta.get("crossref-output"):
        if named.address() == "-":
            raise InputError(named.where, "Standard output is pandoc's.", "Name a file.")
        return Path(name) if (name := named.address("error")) else None
    names = [Path(node.address()) for node in meta.get("bibliography").items()]
    if len(names) == 1 and len(names[0].parts) == 1:
        path = Path(names[0].stem + DEPOSIT_SUFFIX)
        # Papers may share a bibliography.
        if not is_ours(path, files) or own.is_same_paper(identity(files.read_bytes(path))):
            return path
    name = re.sub(r"[^A-Za-z0-9./-]", lambda sign: f"%{ord(sign[0]):02X}", own.doi).replace("/", "_")
    return Path(name + DEPOSIT_SUFFIX) if name else None
