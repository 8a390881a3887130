"""Crossref deposits from a journal's own builds.

The names in ``__all__`` are the public interface. Every submodule is internal.
"""

from importlib import import_module
from typing import TYPE_CHECKING

__version__ = "0.1.0"
__all__ = [
    "Check",
    "Deposit",
    "Diagnostic",
    "Jats",
    "Location",
    "Output",
    "Setup",
    "Submission",
    "add_identifiers",
    "check_deposits",
    "crossref_deposit",
    "crosstex",
    "deposit_status",
    "fetch_schema",
    "init_journal",
    "jats_article",
    "reference_list",
    "submit_deposit",
    "verify_dois",
]

if TYPE_CHECKING:
    from texdeposit.builds.init import Setup, init_journal
    from texdeposit.deposits.api import Deposit, crossref_deposit
    from texdeposit.fulltext.converting import Jats, jats_article
    from texdeposit.identifiers.api import add_identifiers, verify_dois
    from texdeposit.lists.api import reference_list
    from texdeposit.model.diagnostics import Diagnostic, Location
    from texdeposit.outputs.result import Output
    from texdeposit.registering.review.checking import Check, check_deposits
    from texdeposit.registering.review.fetching import fetch_schema
    from texdeposit.registering.uploads.api import Submission, deposit_status, submit_deposit
    from texdeposit.xtx.running import crosstex

_NAMES_BY_MODULE = {
    "builds.init": ("Setup", "init_journal"),
    "deposits.api": ("Deposit", "crossref_deposit"),
    "fulltext.converting": ("Jats", "jats_article"),
    "identifiers.api": ("add_identifiers", "verify_dois"),
    "lists.api": ("reference_list",),
    "model.diagnostics": ("Diagnostic", "Location"),
    "outputs.result": ("Output",),
    "registering.review.checking": ("Check", "check_deposits"),
    "registering.review.fetching": ("fetch_schema",),
    "registering.uploads.api": ("Submission", "deposit_status", "submit_deposit"),
    "xtx.running": ("crosstex",),
}


def __getattr__(name: str) -> object:
    # Every command imports this file, and should load only its own package.
    for module, names in _NAMES_BY_MODULE.items():
        if name in names:
            return getattr(import_module(f"{__name__}.{module}"), name)
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
