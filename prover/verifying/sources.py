"""The scheme that a certificate is held against."""

import os
from dataclasses import dataclass, replace

from prover.algebra import Model, Ring, Scheme, Subject
from prover.auditing.sources import Reading
from prover.errors import FalseClaimError, OutsideModelError, ProverError
from prover.formats.items import load
from prover.formats.syntax.text import located
from prover.verifying.matching import first_difference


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

    def difference_from(self, certified: Subject, model: Model) -> str | None:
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
