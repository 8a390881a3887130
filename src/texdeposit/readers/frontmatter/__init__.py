"""A LaTeX paper's front matter, from the calls that TeX recorded or else from those in its source."""
