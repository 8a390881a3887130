"""Crossref's schema files."""

from texdeposit.services.connection import UnavailableError
from texdeposit.services.http import Http, Patience
from texdeposit.services.limits import Limits


class SchemaSite:
    def __init__(self) -> None:
        self.http = Http("TEXDEPOSIT_SCHEMA_URL", "https://data.crossref.org/schemas", "", Patience())
        self._limits = Limits(10, 1)

    def file(self, path: str) -> bytes:
        reply = self.http.get(f"/{path}", {}, self._limits)
        if reply.status != 200:
            raise UnavailableError(f"it has no {path}")
        return reply.data
