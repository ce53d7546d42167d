"""The campaign against the public records, whose results are certificates/records."""
