"""What a program can see of the Python API. As a script, it prints that for the installed release."""

import dataclasses
import inspect
import json
from pathlib import Path

import prover

SCHEME = Path(__file__).parent / "1c1fa27" / "inputs" / "2x2x3.json"


def samples():
    """An object of each class that the API hands out, wherever the class lives."""
    result, found = prover.audit(SCHEME, steps=50, claim=17), prover.search(SCHEME, steps=1)
    circuit = result.circuits["U"]
    objects = [result, found, prover.read(SCHEME), prover.verify(result), prover.AuditFailure("name", "why")]
    objects += [result.factors["U"], result.claim, found.record, result.subject, result.subject.u]
    objects += [circuit, circuit.gates[0], circuit.outputs[0]]
    return {type(each).__name__: each for each in objects}


def parameters(function):
    def default(value):
        plain = value is None or type(value) in (bool, int, float, str, tuple)
        return "required" if value is inspect.Parameter.empty else repr(value) if plain else "optional"

    listed = inspect.signature(function).parameters.values()
    return [[each.name, each.kind.name, default(each.default)] for each in listed]


def surface():
    exported = {name: getattr(prover, name) for name in prover.__all__}
    calls = {name: parameters(each) for name, each in exported.items() if inspect.isfunction(each)}
    members = {}
    for name, sample in samples().items():
        calls[name] = parameters(type(sample))
        members[name] = [each for each in dir(sample) if not each.startswith("_")]
        for member in members[name]:
            if inspect.ismethod(method := getattr(sample, member)):
                calls[f"{name}.{member}"] = parameters(method)
    classes = {name: each for name, each in exported.items() if inspect.isclass(each)}
    return {
        "names": sorted(exported),
        "calls": calls,
        "members": members,
        "bases": {name: [base.__name__ for base in each.__mro__] for name, each in classes.items()},
        "exit_codes": {name: each.exit_code for name, each in classes.items() if issubclass(each, Exception)},
        "frozen": [
            name
            for name, each in classes.items()
            if dataclasses.is_dataclass(each) and each.__dataclass_params__.frozen
        ],
    }


if __name__ == "__main__":
    print(json.dumps(surface(), indent=1))
