"""Crossref's deposit queue. An upload is made once and never retried, since it may have arrived."""

import re
from typing import Literal, NamedTuple

from texdeposit.services.connection import NotSentError, Reply, UnavailableError
from texdeposit.services.http import Http, Patience

_RECEIVED = "Your batch submission was successfully received"
_ABOUT_LOGIN = (
    r"(?i)(?:invalid|incorrect|wrong|bad) (?:\w+ ){0,3}(?:password|login|credentials)"
    r"|(?:password|login|authentication) (?:\w+ ){0,2}(?:failed|incorrect|invalid)"
)

Trouble = Literal["login", "busy", "down", "unreachable", "refused", "lost"]


class Login(NamedTuple):
    name: str
    password: str


class QueueError(Exception):
    """After any trouble but "lost", an upload is known not to have been taken."""

    def __init__(self, trouble: Trouble, reason: str) -> None:
        super().__init__(reason)
        self.trouble: Trouble = trouble


class Queue:
    def __init__(self, is_live: bool) -> None:
        default = "https://doi.crossref.org" if is_live else "https://test.crossref.org"
        self.http = Http("TEXDEPOSIT_DEPOSIT_URL", default, "", Patience(read_seconds=300))

    def upload(self, name: str, xml: bytes, login: Login) -> None:
        form = {"operation": "doMDUpload", "login_id": login.name, "login_passwd": login.password}
        reply = self._post("/servlet/deposit", form, {"fname": (name, xml, "application/xml")})
        if _RECEIVED not in " ".join(reply.text.split()):
            raise _unexpected(reply)

    def log(self, name: str, login: Login) -> bytes:
        form = {"usr": login.name, "pwd": login.password, "file_name": name, "type": "result"}
        reply = self._post("/servlet/submissionDownload", form, {})
        if "<doi_batch_diagnostic" not in reply.text:
            raise _unexpected(reply)
        return reply.data

    def _post(self, path: str, form: dict[str, str], files: dict[str, tuple[str, bytes, str]]) -> Reply:
        try:
            reply = self.http.post(path, form, files)
        except UnavailableError as fault:
            raise QueueError("unreachable" if isinstance(fault, NotSentError) else "lost", str(fault)) from None
        if reply.status == 200:
            return reply
        known: dict[int, Trouble] = {401: "login", 429: "busy", 503: "down"}
        trouble = known.get(reply.status, "refused" if 400 <= reply.status < 500 else "lost")
        raise QueueError(trouble, f"it answered with status {reply.status}")


def _unexpected(reply: Reply) -> QueueError:
    is_about_login = re.search(_ABOUT_LOGIN, reply.text)
    return QueueError("login" if is_about_login else "lost", "it sent a page that we do not know")
