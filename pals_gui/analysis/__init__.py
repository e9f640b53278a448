"""Model in, results out: the one layer that the window, the command line and the API all call."""
