"""PALS: the reliability of networks."""
