"""Uploading deposits, and following what becomes of them."""
