"""Papers in, Crossref deposit out."""
