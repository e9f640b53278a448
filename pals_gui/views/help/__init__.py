"""The Help menu: the manual, read offline, and About."""
