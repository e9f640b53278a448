"""Minimal cut sets of a few elements."""
