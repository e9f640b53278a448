"""The panels. Each talks to the document and the results, never to another panel."""
