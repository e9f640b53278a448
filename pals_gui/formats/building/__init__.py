"""From any reader's records to the model. Start at `builder`."""
