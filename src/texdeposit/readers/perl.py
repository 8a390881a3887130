"""One perl process that runs a .cfg file's code, and then serves its conversion hook."""

import re
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path

from texdeposit.model.diagnostics import InputError, Location

_HOST = Path(__file__).with_name("cfg_host.pl")
_UTF8_AS_BYTES = "[\xc2-\xdf][\x80-\xbf]|[\xe0-\xef][\x80-\xbf]{2}|[\xf0-\xf4][\x80-\xbf]{3}"


class PerlConfiguration:
    def __init__(self, path: Path) -> None:
        import subprocess

        self._path = path
        try:
            self._process = subprocess.Popen(["perl", str(_HOST)], stdin=subprocess.PIPE, stdout=subprocess.PIPE)
        except OSError:
            cause = "This file holds more than plain assignments, and perl was not found to run it."
            remedy = "Install Perl, or move the settings to texdeposit.toml and the conversions to a macro file."
            raise InputError(Location(str(path)), cause, remedy) from None

    def load(self, text: str, names: list[str]) -> tuple[dict[str, str], dict[str, str], Callable[[str], str] | None]:
        """The values of the named variables, the table of entry types, and the hook if there is one."""
        has_hook, *answers = self._ask(str(self._path), text, *names)
        values, table = answers[: len(names)], answers[len(names) :]
        return (
            dict(zip(names, values, strict=True)),
            dict(zip(table[::2], table[1::2], strict=True)),
            self._rewrite if has_hook else None,
        )

    def close(self) -> None:
        with suppress(OSError):
            self._process.kill()
            self._process.communicate()

    def _rewrite(self, source: str) -> str:
        return re.sub(r"\\x\{([0-9A-Fa-f]{1,5})\}", _character, self._ask(source)[0])

    def _ask(self, *words: str) -> list[str]:
        """A message is one line of hex-coded UTF-8 words. A reply's first word is perl's error, if any."""
        assert self._process.stdin
        assert self._process.stdout
        with suppress(OSError):
            self._process.stdin.write(" ".join(word.encode(errors="replace").hex() for word in words).encode() + b"\n")
            self._process.stdin.flush()
        reply = self._process.stdout.readline().decode()
        error, *answers = (_decoded(word) for word in reply.rstrip("\n").split(" "))
        if error or not reply:
            error = " ".join(error.split()) or "it exited, or ran for too long"
            line = re.search(rf"at {re.escape(str(self._path))} line ([0-9]+)", error)
            where = Location(str(self._path), int(line[1]) if line else 0)
            raise InputError(where, f"Perl stopped in this file: {error.rstrip('.')}.", "Correct its code.")
        return answers


def _decoded(word: str) -> str:
    """Without ``use utf8`` a file's strings are bytes, though its code may add whole characters to them."""
    text = bytes.fromhex(word).decode(errors="replace")
    return re.sub(_UTF8_AS_BYTES, lambda match: match[0].encode("latin-1").decode(errors="replace"), text)


def _character(match: re.Match[str]) -> str:
    code = int(match[1], 16)
    return chr(code) if code > 0x7F else f"\\string{chr(code)}" if chr(code) in "{}$~-`'" else f"\\char{code}\\relax "
