"""Checking deposits, and setting them out for an editor to proofread."""
