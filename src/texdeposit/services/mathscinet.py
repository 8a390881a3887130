"""The American Mathematical Society's MRef."""

import html
import re

from texdeposit.services.http import Http, Patience
from texdeposit.services.limits import Limits


class MathSciNet:
    name = "MathSciNet"

    def __init__(self, email: str, patience: Patience) -> None:
        self.http = Http("TEXDEPOSIT_MREF_URL", "https://mathscinet.ams.org", email, patience)
        self._limits = Limits(1, 1)  # it publishes no limit, and is known to answer wrongly when hurried

    def search(self, query: str) -> str:
        """The BibTeX entry of the one match, or "" for none or several."""
        page = self.http.get("/mathscinet-mref", {"ref": query, "dataType": "bibtex"}, self._limits)
        # The page repeats the query, so its parts are looked for outside the form.
        text = re.sub(r"(?is)<textarea.*?</textarea>", "", page.text)
        if (
            page.status == 200
            and "* Matched *" in text
            and (entry := re.search(r"(?is)<pre[^>]*>\s*(@.*?)</pre>", text))
        ):
            return re.sub(r"&#?\w+;", lambda entity: html.unescape(entity[0]), entry[1]).strip()
        if page.status == 200 and "No Unique Match Found" in text:
            return ""
        raise self.http.unknown_page()
