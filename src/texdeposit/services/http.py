"""Polite, patient requests to one service."""

import os
import threading
import time
from collections.abc import Mapping
from typing import NamedTuple
from urllib.parse import urlsplit

import requests
from urllib3.exceptions import MaxRetryError

from texdeposit import __version__
from texdeposit.services.limits import Limits

MAX_REPLY_BYTES = 20_000_000
MAX_AT_ONCE = 8
_LOOPBACK = ("127.0.0.1", "localhost", "::1")
_LONGEST_WAIT = 30
_FAILURES_BEFORE_GIVING_UP = 3


class UnavailableError(Exception):
    """The service gave no answer that can be trusted. The message never holds a URL or a credential."""


class NotSentError(UnavailableError):
    """No connection was made, so the request is known not to have arrived."""


class Patience(NamedTuple):
    connect_seconds: float = 10
    read_seconds: float = 40
    attempts: int = 4
    first_pause: float = 1


IN_A_BUILD = Patience(3, 8, 2, 0.5)


class Reply(NamedTuple):
    status: int
    data: bytes

    @property
    def text(self) -> str:
        return self.data.decode(errors="replace")


class Http:
    def __init__(
        self, variable: str, default: str, email: str, patience: Patience, headers: Mapping[str, str] | None = None
    ) -> None:
        """The environment ``variable`` replaces the service's ``default`` address."""
        self.base = (os.environ.get(variable) or default).rstrip("/")
        self._variable, self._patience = variable, patience
        agent = f"texdeposit/{__version__}" + (f" (mailto:{email})" if email and email.isascii() else "")
        self._headers = {"User-Agent": agent, **(headers or {})}
        self._sessions = threading.local()
        self._given_up = ""
        self._failures = 0

    def get(self, path: str, parameters: Mapping[str, str], limits: Limits) -> Reply:
        """A reply of 200 or 404. Once the service is seen to be down, it is not asked again."""
        reason = ""
        for attempt in range(self._patience.attempts):
            with limits.turn():
                if self._given_up:
                    limits.lift()
                    raise UnavailableError(self._given_up)
                try:
                    reply, headers = self._send(path, parameters)
                except requests.RequestException as fault:
                    reason = _reason_for(fault)
                    if attempt or isinstance(fault, requests.Timeout | requests.exceptions.SSLError):
                        raise self._failed(
                            reason, is_final=isinstance(fault, requests.ConnectionError) or self._patience == IN_A_BUILD
                        ) from None
                    limits.pause(self._patience.first_pause)
                    continue
                limits.obey(headers)
                if reply.status in (200, 404):
                    self._failures = 0
                    return reply
                reason = f"it answered with status {reply.status}"
                if reply.status != 429 and reply.status < 500:
                    raise self._failed(
                        reason + ", refusing the token" * (reply.status == 401), is_final=reply.status in (401, 403)
                    )
                asked = int(wait) if (wait := headers.get("retry-after", "")).isdecimal() else 0
                if asked > min(_LONGEST_WAIT, self._patience.read_seconds):
                    raise self._failed(f"{reason}, and asked for a long wait", is_final=True)
                if attempt + 1 < self._patience.attempts:
                    limits.pause(max(asked, self._patience.first_pause * 2**attempt))
        raise self._failed(reason, is_final=False)

    def post(self, path: str, form: Mapping[str, str], files: Mapping[str, tuple[str, bytes, str]]) -> Reply:
        """One attempt."""
        try:
            session = self.session()
        except UnavailableError as fault:
            raise NotSentError(str(fault)) from None
        timeout = (self._patience.connect_seconds * 6, self._patience.read_seconds)  # the first also times sending
        try:
            with session.post(
                self.base + path, form, files=files, timeout=timeout, stream=True, allow_redirects=False
            ) as reply:
                return Reply(reply.status_code, _body_of(reply, self._patience.read_seconds))
        except requests.RequestException as fault:
            # urllib3 wraps so only what it could safely have tried again; but TLS may also fail midway.
            is_unsent = fault.args and isinstance(fault.args[0], MaxRetryError)
            if is_unsent and (not isinstance(fault, requests.exceptions.SSLError) or "CERTIFICATE" in str(fault)):
                raise NotSentError(_reason_for(fault)) from None
            raise UnavailableError("the connection was lost") from None

    def unknown_page(self) -> UnavailableError:
        return UnavailableError("it sent a page that we do not know")

    def session(self) -> requests.Session:
        """This thread's own, since a session is not safe to share."""
        address = urlsplit(self.base)
        if address.scheme != "https" and not (address.scheme == "http" and address.hostname in _LOOPBACK):
            raise self._failed(f"{self._variable} must start with https://", is_final=True)
        if not hasattr(self._sessions, "own"):
            self._sessions.own = requests.Session()
            self._sessions.own.headers.update(self._headers)
            self._sessions.own.trust_env = address.scheme == "https"  # no proxy stands before this machine
        session: requests.Session = self._sessions.own
        return session

    def _send(self, path: str, parameters: Mapping[str, str]) -> tuple[Reply, Mapping[str, str]]:
        timeout = (self._patience.connect_seconds, self._patience.read_seconds)
        # A redirect is not followed, for it would carry the token along.
        with self.session().get(
            self.base + path, params=parameters, timeout=timeout, stream=True, allow_redirects=False
        ) as reply:
            return Reply(reply.status_code, _body_of(reply, self._patience.read_seconds)), reply.headers

    def _failed(self, reason: str, is_final: bool) -> UnavailableError:
        self._failures += 1
        if is_final or self._failures >= _FAILURES_BEFORE_GIVING_UP:
            self._given_up = self._given_up or reason
        return UnavailableError(reason)


def _body_of(reply: requests.Response, seconds: float) -> bytes:
    body, deadline = bytearray(), time.monotonic() + 3 * seconds
    for chunk in reply.iter_content(65536):
        body += chunk
        if len(body) > MAX_REPLY_BYTES or time.monotonic() > deadline:
            raise UnavailableError("its reply did not end")
    return bytes(body)


def _reason_for(fault: requests.RequestException) -> str:
    if isinstance(fault, requests.exceptions.SSLError):
        return "its certificate could not be verified"
    if isinstance(fault, requests.Timeout):
        return "it did not answer in time"
    return "it could not be reached" if isinstance(fault, requests.ConnectionError) else "the exchange with it failed"
