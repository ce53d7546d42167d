"""Lean alone, with no Python checker before it to catch a forgery."""

import json
from contextlib import suppress

from prover.lean.hints.certificates import hints_for
from prover.lean.running import UnconfirmedError, confirmed_figures, plain_text


def confirms(checker, certificate, hints):
    """The figures that Lean proved, or None."""
    hints = hints if isinstance(hints, bytes) else json.dumps(hints).encode()
    with suppress(UnconfirmedError):
        return confirmed_figures(checker, certificate, hints)
    return None


def with_best_hints(checker, certificate):
    """A forgery may break the rewriting in any way, and then there is nothing to confirm it with."""
    try:
        text = plain_text(certificate)
        hints = hints_for(text)
    except Exception:
        return None
    return confirms(checker, text, hints)
