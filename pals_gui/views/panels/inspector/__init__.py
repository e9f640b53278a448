"""The inspector: the values of the selected elements, or of the project when nothing is selected."""
