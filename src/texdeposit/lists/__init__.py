"""A paper's printed references, in another format."""
