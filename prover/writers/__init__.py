"""Schemes and circuits as coefficients, programs, code and pictures."""
