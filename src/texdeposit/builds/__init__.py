"""Setting a journal up, and the work of its latexmk hook and pandoc filters."""
