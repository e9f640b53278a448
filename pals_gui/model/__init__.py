"""Frozen values: laws, networks, studies, scenarios and projects, and the edits that make new ones."""
