"""Grids of cells, from text or a workbook, read as an edge table or an adjacency matrix."""
