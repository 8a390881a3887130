"""A manuscript in, JATS out."""
