"""The schemes that ship by name, and the public records."""
