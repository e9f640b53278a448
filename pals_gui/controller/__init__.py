"""The open document, undo, background jobs, recovery and settings. No widgets."""
