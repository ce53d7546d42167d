"""Answers a referee: does this certificate hold, and is it about that scheme?"""
