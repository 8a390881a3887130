"""A manuscript as a whole article: its front matter, sections, figures, references and citations."""
