"""Every decision about a budget. Nothing here searches."""
