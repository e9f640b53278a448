"""The published methods that take a network apart: factoring, 3-Cuts, 3-Cuts Long and superposition."""
