"""The sources of a LaTeX paper: its build's files, and its own commands."""
