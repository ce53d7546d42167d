"""Run a schedule on exact forms, buffer by buffer. It shares nothing with how schedules are made."""

from prover.algebra import Coefficient, Form, LinearMap, Scheme, direction, make_form, quotient
from prover.scheduling.steps import Buffer, Multiplication, Schedule


class _Fault(Exception):
    """The schedule does something that memory would not allow."""


def runs(schedule: Schedule, scheme: Scheme) -> bool:
    """Whether the schedule leaves in C what `scheme` computes, from blocks that need not commute."""
    machine = _Machine(schedule, scheme)
    try:
        machine.run()
        outputs = tuple(machine.read(Buffer("C", False, block)) for block in range(scheme.w.inputs))
    except _Fault:
        return False
    found = LinearMap(scheme.rank, outputs, scheme.ring).transposed().rows
    rows = zip(scheme.u.rows, scheme.v.rows, scheme.w.rows, found, strict=True)
    return all(share == stated for left, right, stated, share in rows if left and right)


class _Machine:
    """A value of kind A or B is a form in that matrix's blocks, and one of kind C a form in the products."""

    def __init__(self, schedule: Schedule, scheme: Scheme) -> None:
        self.schedule, self.scheme = schedule, scheme
        self.rooms = dict(enumerate(schedule.temporaries))
        self.memory: dict[tuple[str, int], tuple[Buffer, Form]] = {
            (kind, block): (Buffer(kind, False, block), ((block, 1),))
            for kind, factor in (("A", scheme.u), ("B", scheme.v))
            for block in range(factor.inputs)
        }

    def run(self) -> None:
        for step in self.schedule.steps:
            if isinstance(step, Multiplication):
                self.multiply(step)
                continue
            for target, terms in step.sums:
                if any(source.kind != step.kind for source in (target, *(each for _, each in terms))):
                    raise _Fault
                if not all(self.scheme.ring.holds(constant) for constant, _ in terms):
                    raise _Fault
                entries = [(index, c * value) for c, source in terms for index, value in self.read(source)]
                self.write(target, make_form(entries, self.scheme.ring))
            for address in {_address(each.target) for each in step.sums}:
                if self.memory[address][0] not in step.stored:
                    del self.memory[address]

    def multiply(self, step: Multiplication) -> None:
        buffers = step.left, step.right, step.target
        if [each.kind for each in buffers] != ["A", "B", "C"] or len(set(map(_address, buffers))) < 3:
            raise _Fault
        left = self.multiple(self.read(step.left), self.scheme.u.rows[step.row])
        right = self.multiple(self.read(step.right), self.scheme.v.rows[step.row])
        self.write(step.target, make_form([(step.row, left * right)], self.scheme.ring))

    def multiple(self, found: Form, stated: Form) -> Coefficient:
        if found == stated:
            return 1 if found else 0
        (unit, line), (stated_unit, stated_line) = (direction(x, self.scheme.ring) for x in (found, stated))
        if line != stated_line:
            raise _Fault
        return quotient(unit, stated_unit)

    def read(self, buffer: Buffer) -> Form:
        """A draft may or may not lie in its block, so it overwrites the block and never stands for it."""
        written, form = self.memory.get(_address(buffer), (None, ()))
        if written != buffer:
            raise _Fault
        return form

    def write(self, buffer: Buffer, form: Form) -> None:
        if buffer.temporary:
            room = self.rooms.get(buffer.number, "")
        else:
            room = "C" if buffer.number in range(self.scheme.w.inputs) else ""
        if buffer.kind not in room:
            raise _Fault
        self.memory[_address(buffer)] = buffer, form


def _address(buffer: Buffer) -> tuple[str, int]:
    return "temporary" if buffer.temporary else buffer.kind, buffer.number
