"""The formats that list vertices and edges: one module each."""
