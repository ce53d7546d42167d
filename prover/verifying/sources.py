"""The scheme that a certificate is held against."""

import json
import os
from dataclasses import dataclass, replace
from typing import Any

from prover.algebra import Model, Ring, Scheme, Subject
from prover.auditing.certificate import decode
from prover.auditing.orbit_result import OrbitResult
from prover.auditing.sources import Reading
from prover.checker import Status, Verdict
from prover.errors import FalseClaimError, InputError, OutsideModelError, ProverError
from prover.formats.items import load
from prover.formats.syntax.text import located
from prover.paper.tensor import cn122
from prover.verifying.matching import FREEDOMS, first_difference


@dataclass(frozen=True)
class Source:
    """Whatever `read` takes, and how to read it."""

    name: str
    given: object
    reading: Reading

    @classmethod
    def of(cls, given: object, reading: Reading | None = None) -> "Source":
        """A source is read more than once, so what a pipe holds is kept."""
        reading = reading or Reading()
        if not isinstance(given, str | os.PathLike):
            return cls(getattr(given, "name", "the source"), given, reading)
        name = os.fsdecode(given)
        if name == "-" or (os.path.exists(name) and not os.path.isfile(name) and not os.path.isdir(name)):
            with located(name):
                return cls(name, load(name), reading)
        return cls(name, name, reading)

    def content(self) -> bytes:
        """The paper's certificate cites one file by its hash."""
        if isinstance(self.given, str):
            return load(self.given)
        if not isinstance(self.given, bytes):
            raise InputError(f"the paper's certificate cites a file, not {type(self.given).__name__}")
        return self.given

    def tied(self, verdict: Verdict, certificate: str | bytes | dict[str, Any]) -> Verdict:
        """A valid `verdict`, if `certificate` is about this. A path is that of the paper's DIMACS files."""
        subject: Subject
        if isinstance(certificate, str):
            subject, model = cn122(), Model()
        else:
            data = certificate if isinstance(certificate, bytes) else json.dumps(certificate).encode()
            result = decode(data, "")
            subject, model = result.subject, result.model
            # The orbit is that of both its schemes.
            if isinstance(result, OrbitResult) and self._difference_from(subject, model):
                subject = result.audited
        if difference := self._difference_from(subject, model):
            return Verdict(Status.INVALID, f"it is not about {self.name}: {difference}", verdict.kind)
        parts = "products" if isinstance(subject, Scheme) else "rows"
        agreement = f"the {parts} agree up to {FREEDOMS[model.ring]}"
        sentence = f"It is about {self.name}: over {Model(model.ring)}, {agreement}."
        figures = {**verdict.figures, "source": "file"}
        return replace(verdict, figures=figures, confirmed=(*verdict.confirmed, sentence))

    def _difference_from(self, certified: Subject, model: Model) -> str | None:
        """None if it is the certificate's subject. A source that can't be read raises `InputError`."""
        asked = self.reading.options.ring
        ring, own = asked or model.ring, None if asked else self._as_it_stands(certified, model)
        # The same coefficients count in any ring that holds them, but bits are no integers.
        if own and own.ring is Ring.GF2 and ring is not Ring.GF2:
            return f"the source is over GF(2), and the certificate over {Model(ring)}"
        try:
            subject = own if own and own.ring is ring else self._read(ring, certified, model)
        except (FalseClaimError, OutsideModelError) as error:
            return f"over {Model(ring)}, {error}"
        return first_difference(subject, certified)

    def _as_it_stands(self, certified: Subject, model: Model) -> Subject | None:
        try:
            return self._read(None, certified, model)
        except ProverError:
            return None

    def _read(self, ring: Ring | None, certified: Subject, model: Model) -> Subject:
        any_tensor = isinstance(certified, Scheme) and certified.shape is None
        options = replace(self.reading.options, any_tensor=any_tensor)
        if options.polynomial is None:
            options = replace(options, ring=ring)
        return replace(self.reading, options=options).only(self.given, model.basis)[0].subject
