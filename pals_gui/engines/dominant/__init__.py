"""The dominant elements of a two-pole: from paths for long times, and from flows for rare failures."""
