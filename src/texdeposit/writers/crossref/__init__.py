"""Crossref's deposit XML. Articles must have passed ``jobs.checks``, which knows the schema's rules."""

from texdeposit.writers.crossref.batch import PART_MARK, Batch

__all__ = ["PART_MARK", "Batch"]
