"""Programs, pictures and the report. Nothing here searches, and nothing is shown before it is replayed."""
