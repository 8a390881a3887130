"""Finding, checking and adding DOI, MR and Zbl numbers."""
