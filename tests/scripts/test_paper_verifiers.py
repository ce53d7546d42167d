"""The paper's three stand-alone verifiers accept its certificate and refuse each forgery of it."""

import ast
import contextlib
import hashlib
import io
import json
import re
import runpy
import shutil
import subprocess
import sys
from pathlib import Path
from unittest import mock

import pytest

ROOT = Path(__file__).resolve().parents[2]
CERTIFICATE = ROOT / "certificates" / "cn122.json"
CIRCUITS, TRANSPOSITION, BIGINT = "verify_circuits.py", "verify_transposition.py", "verify_bigint.mjs"
ALL = (CIRCUITS, TRANSPOSITION, BIGINT)

U, V, TASK = "U_input_9_to_23", "V_input_9_to_23", "W_output_task_23_to_9"
FACTOR, RAW = "W_factor_9_to_23_before_transposition", "W_output_raw_23_to_9"
ALPHA, BETA, GAMMA = "alpha_U_23x9", "beta_V_23x9", "gamma_task_9x23"


def spawn(verifier, *arguments, cwd=None):
    if verifier == BIGINT and not shutil.which("node"):
        pytest.skip("needs Node.js")
    runner = ["node"] if verifier == BIGINT else [sys.executable, "-I", "-O", "-S"]
    command = [*runner, ROOT / "scripts" / verifier, *arguments]
    done = subprocess.run(command, capture_output=True, text=True, cwd=cwd)
    return done.returncode, done.stdout, done.stderr


def run(verifier, *arguments):
    """Like spawn, but the Python verifiers run in this process, which is far quicker."""
    if verifier == BIGINT:
        return spawn(verifier, *arguments)
    out, err, status = io.StringIO(), io.StringIO(), 0
    argv = mock.patch.object(sys, "argv", [verifier, *map(str, arguments)])
    with argv, contextlib.redirect_stdout(out), contextlib.redirect_stderr(err):
        try:
            runpy.run_path(str(ROOT / "scripts" / verifier), run_name="__main__")
        except SystemExit as stop:
            status = stop.code
    return status, out.getvalue(), err.getvalue()


def refusal(result, status, path):
    assert result[:2] == (status, "")
    (line,) = result[2].splitlines()
    assert line.startswith(f"{path}: ")
    return line


def save(value, path):
    path.write_text(json.dumps(value, indent=1))
    return path


@pytest.fixture
def certificate():
    return json.loads(CERTIFICATE.read_text())


def put(route, value):
    """A forgery that replaces one field, by a value or by a function of the old one."""

    def forge(tree):
        *parents, last = [int(step) if step.isdigit() else step for step in route.split("/")]
        for step in parents:
            tree = tree[step]
        tree[last] = value(tree[last]) if callable(value) else value

    return forge


def rehash(certificate):
    for name, rows in certificate["factor_coefficients"].items():
        text = json.dumps(rows).replace(" ", "")
        certificate["factor_hashes"][name] = hashlib.sha256(text.encode()).hexdigest()


def negate_a_product(certificate):
    """Circuit, factor and hash all agree, so only the Brent identities can tell."""
    certificate["circuits"][U]["outputs"][22]["sign"] *= -1
    put(f"factor_coefficients/{ALPHA}/22", lambda row: [-x for x in row])(certificate)
    rehash(certificate)


def scale_for_free(certificate):
    """The same matrix, with a gate that multiplies by 3 and cancels the surplus."""
    circuit = certificate["circuits"][U]
    circuit["gates"].append({"left": 0, "left_sign": 3, "right": 0, "right_sign": -2, "slot": 22})
    circuit["outputs"][2]["slot"] = 22
    circuit["gate_count"] = certificate["new_gate_counts"]["U_input"] = 14
    certificate["total_additions"] = 56


def pad(*names):
    def forge(certificate):
        for circuit in map(certificate["circuits"].get, names):
            slot = circuit["input_count"] + circuit["gate_count"]
            circuit["gates"].append({"left": 0, "left_sign": 1, "right": 1, "right_sign": 1, "slot": slot})
            circuit["gate_count"] += 1

    return forge


def swap_raw_operands(certificate):
    gate = certificate["circuits"][RAW]["gates"][0]
    gate["left"], gate["right"] = gate["right"], gate["left"]


def exchange_two_entries_of_c(certificate):
    """Still a transposed pair with the usual permutation, but no longer the task's outputs."""
    outputs = certificate["circuits"][RAW]["outputs"]
    outputs[:2] = outputs[1::-1]
    factor = certificate["circuits"][FACTOR]
    for part in factor["gates"] + factor["outputs"]:
        for key in part.keys() & {"left", "right", "slot"}:
            part[key] = {0: 1, 1: 0}.get(part[key], part[key])


def negated(number):
    return -number


def shortened(items):
    return items[:-1]


FORGERIES = {
    "a gate of U": (ALL, put(f"circuits/{U}/gates/3/right_sign", negated)),
    "a gate of V": (ALL, put(f"circuits/{V}/gates/13/right", 5)),
    "a gate of W": (ALL, put(f"circuits/{TASK}/gates/27/left_sign", negated)),
    "a gate that reads itself": (ALL, put(f"circuits/{U}/gates/0/left", 9)),
    "a slot counted from the end": (ALL, put(f"circuits/{U}/gates/0/left", 5 - 9)),
    "the slot of a gate": (ALL, put(f"circuits/{V}/gates/2/slot", 12)),
    "a sign that scales": (ALL, scale_for_free),
    "an output": (ALL, put(f"circuits/{TASK}/outputs/8/sign", negated)),
    "a missing output": (ALL, put(f"circuits/{V}/outputs", shortened)),
    "a gate count": (ALL, put(f"circuits/{U}/gate_count", 12)),
    "an input count": (ALL, put(f"circuits/{TASK}/input_count", 22)),
    "a stage's cost": (ALL, put("new_gate_counts/W_output", 27)),
    "an uncounted gate": (ALL, pad(V)),
    "the total": (ALL, put("total_additions", 54)),
    "alpha": (ALL, put(f"factor_coefficients/{ALPHA}/0/0", 1 + 2**64)),
    "beta": (ALL, put(f"factor_coefficients/{BETA}", shortened)),
    "gamma": (ALL, put(f"factor_coefficients/{GAMMA}/8", shortened)),
    "the Brent identities": (ALL, negate_a_product),
    "the rank": ((CIRCUITS, BIGINT), put("rank", 22)),
    "the dimensions": ((CIRCUITS, BIGINT), put("dimensions/2", 4)),
    "the failure count": ((CIRCUITS, BIGINT), put("Brent_failure_count", 1)),
    "the Brent flag": ((CIRCUITS, BIGINT), put("all_729_Brent_identities", False)),
    "the domain": ((CIRCUITS,), put("coefficient_domain", "GF(2)")),
    **{f"the hash of {f}": ((CIRCUITS,), put(f"factor_hashes/{f}", "0" * 64)) for f in (ALPHA, BETA, GAMMA)},
    "the factor circuit": ((TRANSPOSITION,), put(f"circuits/{FACTOR}/gates/5/left_sign", negated)),
    "the raw circuit": ((TRANSPOSITION,), put(f"circuits/{RAW}/outputs/1/slot", 34)),
    "the cost of transposing": ((TRANSPOSITION,), pad(FACTOR)),
    "other gates in the raw circuit": ((TRANSPOSITION,), swap_raw_operands),
    "the order of the raw outputs": ((TRANSPOSITION,), exchange_two_entries_of_c),
    "the formula": ((TRANSPOSITION,), put("transposition/formula", "13 + 23 - 9 = 27")),
    "the permutation": ((TRANSPOSITION,), put("transposition/raw_to_task_output_permutation", sorted)),
    "the raw flag": ((TRANSPOSITION,), put("transposition/raw_output_replay_exact", False)),
    "the task flag": ((TRANSPOSITION,), put("transposition/task_output_replay_exact", False)),
}

PRINTED = {
    CIRCUITS: "task gate counts = [13,14,28]\nunit identities = 27\nzero identities = 702\n"
    "Brent failures = 0\nsource = not checked (give --source FILE)\n",
    TRANSPOSITION: "U input = 13 PASS\nV input = 14 PASS\nW output task = 28 PASS\n"
    "W raw transpose = 28 PASS\nBrent identities checked = 729\nfailures = 0\n",
    BIGINT: "circuit maps match certificate = U:true, V:true, W:true\nadditions = {U:13,V:14,W:28}\n"
    "identities checked = 729\nfailures = 0\n",
}


@pytest.mark.parametrize("verifier", ALL)
def test_prints_the_lines_of_the_paper_from_any_folder(verifier, tmp_path):
    assert spawn(verifier, cwd=tmp_path) == (0, PRINTED[verifier], "")


@pytest.mark.parametrize(("name", "verifier"), [(n, v) for n, (vs, _) in FORGERIES.items() for v in vs])
def test_rejects_a_forgery(name, verifier, certificate, tmp_path):
    FORGERIES[name][1](certificate)
    path = save(certificate, tmp_path / "forged.json")
    refusal(run(verifier, path), 1, path)


@pytest.mark.parametrize("verifier", ALL)
def test_the_identities_alone_stop_a_consistent_forgery_without_asserts(verifier, certificate, tmp_path):
    negate_a_product(certificate)
    path = save(certificate, tmp_path / "forged.json")
    assert "Brent" in refusal(spawn(verifier, path), 1, path)


DAMAGE = {
    "cut off": lambda text: text[:9000],
    "a list": lambda text: "[]",
    "deep": lambda text: "[" * 100_000 + "]" * 100_000,
    "large": lambda text: text + " " * 2**20,
    "a newer format": lambda text: text.replace("certificate-v1", "certificate-v2"),
    "a missing field": lambda text: text.replace('"gates"', '"gate"'),
    "true for 1": lambda text: text.replace('"right_sign": 1', '"right_sign": true'),
    "a rounded number": lambda text: text.replace('"right_sign": 1', '"right_sign": 1.00000000000000000001'),
    "a number as text": lambda text: text.replace('"total_additions": 55', '"total_additions": "#55"'),
    "a repeated key": lambda text: text.replace("{", '{"total_addition\\u0073": 54,', 1),
}


@pytest.mark.parametrize("verifier", ALL)
@pytest.mark.parametrize("name", DAMAGE)
def test_refuses_a_damaged_file(name, verifier, tmp_path):
    path = tmp_path / "damaged.json"
    path.write_text(DAMAGE[name](CERTIFICATE.read_text()))
    refusal(run(verifier, path), 2, path)


@pytest.mark.parametrize("verifier", ALL)
def test_refuses_a_missing_file_and_a_wrong_call(verifier, tmp_path):
    refusal(run(verifier, tmp_path / "absent.json"), 2, tmp_path / "absent.json")
    status, out, err = run(verifier, CERTIFICATE, CERTIFICATE)
    assert (status, out, err[:6]) == (2, "", "usage:")


@pytest.mark.parametrize("verifier", ALL)
@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_reads_the_certificate_as_an_editor_saves_it(verifier, encoding, tmp_path):
    path = tmp_path / "saved.json"
    path.write_text(CERTIFICATE.read_text(), encoding=encoding, newline="\r\n")
    assert run(verifier, path) == (0, PRINTED[verifier], "")


def test_the_verifiers_import_only_the_standard_library():
    for verifier in (CIRCUITS, TRANSPOSITION):
        nodes = list(ast.walk(ast.parse((ROOT / "scripts" / verifier).read_text())))
        modules = [node.module for node in nodes if isinstance(node, ast.ImportFrom)]
        modules += [alias.name for node in nodes if isinstance(node, ast.Import) for alias in node.names]
        assert {module.split(".")[0] for module in modules} <= sys.stdlib_module_names
        assert not any(isinstance(node, ast.Assert) for node in nodes)
    imported = re.findall(r'^import .* from "(.*?)[:"]', (ROOT / "scripts" / BIGINT).read_text(), re.M)
    assert set(imported) == {"node"}


def source_of(certificate):
    """The certificate's own program as a reduced JSON, which costs 55."""
    source = {"complexity": {"reduced": 55}}
    for side, name in zip("uvw", (U, V, RAW), strict=True):
        circuit = certificate["circuits"][name]
        source[f"{side}_fresh"] = [
            [{"index": gate[hand], "value": gate[f"{hand}_sign"]} for hand in ("left", "right")]
            for gate in circuit["gates"]
        ]
        source[side] = [[{"index": row["slot"], "value": row["sign"]}] for row in circuit["outputs"]]
    return source


def cite(certificate, source, folder):
    path = save(source, folder / "source.json")
    certificate["source"] = {
        "declared_reduced_additions": 55,
        "replayed_side_costs": {"U": 13, "V": 14, "W": 28},
        "sha256": hashlib.sha256(path.read_bytes()).hexdigest(),
    }
    return path


@pytest.mark.parametrize(
    ("route", "value", "words"),
    [
        ("sha256", "0" * 64, "source.sha256"),
        ("replayed_side_costs/V", 15, "replayed_side_costs.V"),
        ("declared_reduced_additions", 58, "declared_reduced_additions"),
    ],
)
def test_rejects_a_forged_citation(route, value, words, certificate, tmp_path):
    source = cite(certificate, source_of(certificate), tmp_path)
    path = save(certificate, tmp_path / "cited.json")
    assert run(CIRCUITS, path, "--source", source)[0] == 0
    put(route, value)(certificate["source"])
    assert words in refusal(run(CIRCUITS, save(certificate, path), "--source", source), 1, path)


@pytest.mark.parametrize(
    ("route", "value", "words"),
    [
        ("u/0/0/value", -1, "the source's U"),
        ("w", lambda rows: rows[::-1], "the source's W"),
        ("complexity/reduced", 54, "declared_reduced_additions"),
    ],
)
def test_rejects_a_source_that_says_something_else(route, value, words, certificate, tmp_path):
    source = source_of(certificate)
    put(route, value)(source)
    source_path = cite(certificate, source, tmp_path)
    path = save(certificate, tmp_path / "cited.json")
    assert words in refusal(run(CIRCUITS, path, "--source", source_path), 1, path)


def test_says_what_is_wrong_with_a_source(certificate, tmp_path):
    source = cite(certificate, source_of(certificate), tmp_path)
    path = save(certificate, tmp_path / "cited.json")
    source.write_bytes(source.read_bytes().replace(b"\n", b"\r\n"))
    assert "line ends" in refusal(run(CIRCUITS, path, "--source", source), 1, path)
    source.write_text("{}")
    assert "u_fresh is missing" in refusal(run(CIRCUITS, path, "--source", source), 2, source)


def test_confirms_the_published_source(shared):
    source = shared / "data" / "collection" / "3x3x3_m23_cr58_cn122_ZT_reduced.json"
    status, out, _ = run(CIRCUITS, "--source", source)
    assert (status, out.splitlines()[-1]) == (0, "source = same hash, same tensor, 58 additions")
