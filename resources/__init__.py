"""Data only: the examples, icons, style sheet and, once installed, the manual. `formats.resources` finds them."""
