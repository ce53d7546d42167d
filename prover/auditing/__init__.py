"""A subject's maps into one result and one certificate."""
