"""The checker that is proved sound in Lean: its sources, its build, its hints and its exported theorems."""
