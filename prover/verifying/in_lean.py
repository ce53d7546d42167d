"""Has Lean confirm a certificate whose format the Python checker has passed."""

from dataclasses import replace
from pathlib import Path

from prover.checker import Status, Verdict
from prover.lean.hints.certificates import hints_for
from prover.lean.hints.pieces import NoHintError
from prover.lean.running import UnconfirmedError, confirmed_figures, plain_text
from prover.wording import counted

_CLAIMED = ("shape", "rank", "ring", "basis", "lower", "upper", "verdict", "factors", "inputs", "outputs")


def confirmed_by(checker: Path, verdict: Verdict, certificate: bytes) -> Verdict:
    """The valid `verdict`, if Lean reads the same figures in the certificate and proves them."""
    try:
        text = plain_text(certificate)
        proved = confirmed_figures(checker, text, hints_for(text, verdict.kind))
    except (NoHintError, UnconfirmedError) as error:
        return Verdict(Status.UNDECIDED, str(error), verdict.kind)
    except (MemoryError, RecursionError):
        return Verdict(Status.UNDECIDED, "the hints for Lean are too large", verdict.kind)
    stated = verdict.to_json()
    for name in (*_CLAIMED, *(stated.keys() & proved.keys())):
        if name not in proved or proved[name] != stated[name]:
            return Verdict(Status.UNDECIDED, f"Lean and Python read another `{name}`", verdict.kind)
    stages = "; ".join(
        f"{name} takes {counted(stage['upper'], 'gate')}, and needs {stage['lower']}"
        for name, stage in proved["stages"].items()
    )
    if verdict.kind == "orbit":
        stages = f"each scheme of the orbit needs {proved['lower']}; in the cheapest one found, {stages}"
    sentence = f"Lean has read the certificate and confirmed its claim, by a checker proved sound: {stages}."
    return replace(verdict, confirmed=(*verdict.confirmed, sentence))
