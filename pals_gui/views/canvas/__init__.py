"""The diagram: one batched painter over numpy geometry, and the tools that edit through it.

A study becomes a `Geometry` (where things are) inside a `Diagram` (how they look). Seen through a `Viewport`
that is a `Projection` in pixels, which `painting` draws and the tools pick from. The screen, exported files
and reports all use the same painter.
"""
