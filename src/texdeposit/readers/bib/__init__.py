"""BibTeX databases."""
