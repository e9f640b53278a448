"""Algorithms on plain arrays. They know nothing of names, laws or files."""
