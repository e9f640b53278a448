"""Data only: the examples, the icons and, once installed, the manual. `formats.resources` finds them."""
