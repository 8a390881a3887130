"""The rules of Crossref's schema, and a few beyond it, applied at the line where each value was given.

Each check returns its subject in standard form, less any optional value that is at fault. Unless it has reported
an error, what it returns makes a valid deposit.
"""
