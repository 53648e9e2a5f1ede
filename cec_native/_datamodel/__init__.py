"""The plain data that the other parts pass around: protocols, run records and warnings."""
