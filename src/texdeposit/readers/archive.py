"""The zip archives that ODT and DOCX files are. No member's name is ever used as a path."""

import io
import zipfile
import zlib

from lxml import etree

from texdeposit.model.diagnostics import InputError, Location
from texdeposit.readers.xml import safe_parser

MAX_UNPACKED_BYTES = 300_000_000
MAX_XML_BYTES = 30_000_000
MAX_MEMBERS = 10_000
_ENCRYPTED_BY_WORD = b"\xd0\xcf\x11\xe0"


class Archive:
    def __init__(self, data: bytes, name: str) -> None:
        self._where = Location(name)
        if data.startswith(_ENCRYPTED_BY_WORD):
            raise self._refusal("is encrypted, or in Word's old format", "Save it as .docx, with no password.")
        try:
            self._zip = zipfile.ZipFile(io.BytesIO(data))
        except (zipfile.BadZipFile, ValueError, NotImplementedError):
            raise self._broken() from None
        members = self._zip.infolist()
        largest_xml = max((one.file_size for one in members if one.filename.endswith((".xml", ".rels"))), default=0)
        if (
            len(members) > MAX_MEMBERS
            or largest_xml > MAX_XML_BYTES
            or sum(one.file_size for one in members) > MAX_UNPACKED_BYTES
        ):
            raise self._refusal("is too large once it is unpacked", "Make its images smaller, or split it.")
        if any(one.flag_bits & 1 for one in members) or b"encryption-data" in self.read("META-INF/manifest.xml"):
            raise self._refusal("is encrypted", "Save it with no password.")

    def read(self, member: str) -> bytes:
        """Empty if there is none. No more is unpacked than the archive declared."""
        try:
            with self._zip.open(member) as file:
                return file.read(self._zip.getinfo(member).file_size)
        except KeyError:
            return b""
        except (zipfile.BadZipFile, zlib.error, EOFError, NotImplementedError, ValueError, OSError):
            raise self._broken() from None

    def xml(self, member: str, is_required: bool = True) -> etree._Element:
        try:
            root = etree.fromstring(self.read(member) or b"<none/>" * (not is_required), safe_parser())
        except etree.XMLSyntaxError:
            raise self._broken() from None
        if root.getroottree().docinfo.internalDTD is not None:
            etree.strip_elements(root, etree.Entity, with_tail=False)
        return root

    def repacked(self, replaced: dict[str, bytes]) -> bytes:
        """A copy whose declared sizes are known to be true, for another program to read."""
        with zipfile.ZipFile(data := io.BytesIO(), "w") as copy:
            for member in dict.fromkeys(self._zip.namelist()):
                copy.writestr(member, replaced.get(member) or self.read(member))
        return data.getvalue()

    def _broken(self) -> InputError:
        return self._refusal(
            "is damaged, or is not what its ending says", "Open it in a word processor and save it again."
        )

    def _refusal(self, fault: str, remedy: str) -> InputError:
        return InputError(self._where, f"This file {fault}.", remedy)
