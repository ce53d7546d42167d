"""The state of a census on disk. docs/reference/checkpoint.md gives the format."""

import base64
from typing import Any

import numpy as np

from prover.counting.state import CensusState, Member
from prover.searching.candidate import Problem
from prover.searching.checkpoint_file import CheckpointFile, as_amount, as_text, as_whole

FORMAT, VERSION = "cn122-census-checkpoint", 1
_WORD = "<u8"


class CensusCheckpoint(CheckpointFile[CensusState]):
    """One file for one group of starts, problem, cap and seed."""

    def __init__(self, path: str, problem: Problem) -> None:
        super().__init__(path, FORMAT, VERSION)
        self._problem = problem

    def _members(self, state: CensusState) -> dict[str, Any]:
        spent = {name: getattr(state, name) for name in ("rounds", "steps", "seconds", "moves", "best_since")}
        members = [
            {
                "products": each.products,
                "lower": each.lower,
                "upper": each.fewest,
                "certificate": base64.b64encode(each.certificate).decode(),
                "finished": each.is_finished,
            }
            for each in state.members.values()
        ]
        return spent | {
            "members": members,
            "seen": base64.b64encode(state.seen.astype(_WORD).tobytes()).decode(),
        }

    def load(self, cap: int | None) -> CensusState | None:
        """The stored state, with every scheme and certificate checked, or None."""
        return self._read(lambda content: self._state(content, cap))

    def _state(self, content: Any, cap: int | None) -> CensusState:
        state = CensusState(cap)
        state.enter(map(self._member, content["members"]))
        state.note(np.frombuffer(_decoded(content["seen"]), _WORD).tolist())
        if len(state.seen) < len(state.members):
            raise ValueError("it has more members than classes")
        state.rounds, state.moves = as_whole(content["rounds"]), as_whole(content["moves"])
        state.steps, state.seconds = as_amount(content["steps"]), as_amount(content["seconds"])
        state.best_since = as_amount(content["best_since"])
        return state

    def _member(self, content: Any) -> Member:
        products = [[as_whole(form) for form in product] for product in content["products"]]
        if any(len(product) != 3 or max(product) >> 16 for product in products):
            raise ValueError("a product is not three matrices")
        upper = None if content["upper"] is None else as_whole(content["upper"])
        member = Member.of(self._problem, products, as_whole(content["lower"]), upper)
        if certificate := _decoded(content["certificate"]):
            return member.certified_by(certificate, self._problem, content["finished"] is True)
        return member


def _decoded(value: Any) -> bytes:
    return base64.b64decode(as_text(value), validate=True)
