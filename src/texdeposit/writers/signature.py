"""The first line of a database that we made, which shows whether anyone has edited it since."""

import re
import zlib


def signed(body: str, source: str) -> str:
    return f"% Made by texdeposit from {source} (checksum {zlib.crc32(body.encode()):08x}).\n\n{body}"


def is_untouched(text: str, source: str = "") -> bool:
    """Whether this is a file that we signed and nobody has edited since."""
    first, _, body = text.partition("\n\n")
    return bool(
        re.fullmatch(
            rf"% Made by texdeposit from {re.escape(source)}.* \(checksum {zlib.crc32(body.encode()):08x}\)\.", first
        )
    )
