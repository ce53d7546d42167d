"""What the summary of an audit says of an orbit."""

from prover.algebra import Model, Ring
from prover.algebra.change import Change
from prover.auditing.orbit_result import OrbitResult
from prover.cli.console import wrapped
from prover.wording import counted


def change_lines(result: OrbitResult) -> list[str]:
    """Where the cheapest scheme lies."""
    if result.change == Change.none(result.audited):
        return [*wrapped("The cheapest scheme found in its orbit is this one, in its own bases:"), ""]
    matrices = (f"  {name} = {each.dense()}" for name, each in zip("PQR", result.change, strict=True))
    return [
        *wrapped("The cheapest scheme found in its orbit multiplies PAQ^-1 by QBR^-1, with"),
        *matrices,
        "",
    ]


def orbit_verdict(result: OrbitResult) -> str:
    """The bounds on the whole orbit."""
    found = f"The cheapest scheme found takes {counted(result.upper, 'addition')} in three separate stages"
    if result.verdict == "optimal":
        return f"Verdict: optimal. {found}, and no scheme of the orbit takes fewer."
    advice = "The search was interrupted." if result.interrupted else "A larger --time may close the gap."
    if result.ring is Ring.Z and not result.interrupted:
        advice = "A larger --time may close the gap, unless --ring GF2 shows that the bound is met mod 2."
    return f"Verdict: open. {found}, and every scheme of the orbit needs at least {result.lower}. {advice}"


def orbit_scope(result: OrbitResult) -> str:
    """Which schemes the bound covers."""
    return (
        f"The bound holds for all P, Q and R that are invertible over {Model(result.ring)}, and for every "
        "scheme over Z that is congruent mod 2 to one of those."
    )


def class_lines(result: OrbitResult) -> list[str]:
    """Whether the scheme is new."""
    if result.class_name is None:
        return wrapped("The scheme has too many symmetries for its class to be named in time.")
    held = ", ".join(result.catalogue)
    known = (
        f"The catalogue holds its class mod 2: {held}." if held else "The catalogue lacks its class mod 2."
    )
    return [*wrapped(known), f"Class: {result.class_name}"]
