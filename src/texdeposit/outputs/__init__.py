"""The files that we write: which may be replaced, and how they are kept current."""
