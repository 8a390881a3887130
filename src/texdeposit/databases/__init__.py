"""Finding .bib and .xtx files, and their entries."""
