"""The sources that pandoc reads."""
