"""Data only: examples, icons, the style sheet and the installed manual. `formats.resources` finds them."""
