"""Files in and out. Start at `files`: it lists the formats, and every reader feeds the one `builder`."""
