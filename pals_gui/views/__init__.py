"""Everything that is seen: the window, its canvas, panels, plots, dialogs and reports."""
