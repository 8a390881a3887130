"""Crossref deposits from a journal's own builds.

The names in ``__all__`` are the public interface. Every submodule is internal.
"""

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
    from texdeposit.jobs.crosstex.running import crosstex
    from texdeposit.jobs.deposit import Deposit, crossref_deposit
    from texdeposit.jobs.ids.api import add_identifiers, verify_dois
    from texdeposit.jobs.init import Setup, init_journal
    from texdeposit.jobs.manuscripts.converting import Jats, jats_article
    from texdeposit.jobs.reference_lists import reference_list
    from texdeposit.jobs.results import Output
    from texdeposit.jobs.review.checking import Check, check_deposits
    from texdeposit.jobs.review.fetching import fetch_schema
    from texdeposit.jobs.uploads.api import Submission, deposit_status, submit_deposit
    from texdeposit.model.diagnostics import Diagnostic, Location

_HOMES = {
    "Deposit": "jobs.deposit",
    "crossref_deposit": "jobs.deposit",
    **dict.fromkeys(("add_identifiers", "verify_dois"), "jobs.ids.api"),
    **dict.fromkeys(("Jats", "jats_article"), "jobs.manuscripts.converting"),
    "Output": "jobs.results",
    "reference_list": "jobs.reference_lists",
    "crosstex": "jobs.crosstex.running",
    **dict.fromkeys(("Check", "check_deposits"), "jobs.review.checking"),
    "fetch_schema": "jobs.review.fetching",
    **dict.fromkeys(("Submission", "deposit_status", "submit_deposit"), "jobs.uploads.api"),
    "Setup": "jobs.init",
    "init_journal": "jobs.init",
    "Diagnostic": "model.diagnostics",
    "Location": "model.diagnostics",
}


def __getattr__(name: str) -> object:
    # Imported on first use, since the build hook pays for every import on every build.
    if name not in _HOMES:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    from importlib import import_module

    return getattr(import_module(f"{__name__}.{_HOMES[name]}"), name)
