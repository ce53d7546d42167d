"""The page about many audits, and its plot."""
