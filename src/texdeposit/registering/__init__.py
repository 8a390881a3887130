"""Checking deposits, uploading them, and following what becomes of them."""
