"""What LaTeX, DOT and SVG show is the circuit, and a file's name is only text in them."""

import re
import shutil
import subprocess
from collections import Counter
from itertools import combinations
from xml.etree import ElementTree

import pytest

from prover.algebra import LinearMap, Ring
from prover.errors import LimitError
from prover.wording import printable
from prover.writers.dot import dot
from prover.writers.latex import latex
from prover.writers.picture import MOST_STATEMENTS, picture
from prover.writers.program import make_program, operands
from tests.schemes import classical, nested, strassen
from tests.writers.listings import assert_computes
from tests.writers.subjects import HOSTILE_NAME, circuits_of, compiled, in_free_basis, programs

SVG = "{http://www.w3.org/2000/svg}"


def hostile_strassen(ring=Ring.Z):
    cores, conversions = in_free_basis(strassen(ring), 0)
    return make_program(strassen(ring), cores, HOSTILE_NAME, conversions)


def signed_edges(statements):
    return Counter((term.name, each.name, term.sign) for each in statements for term in operands(each))


def test_latex_equations_compute_the_subject():
    for program in programs(range(15), (Ring.Z, Ring.Q)):
        text = re.sub(r"_\{(\d+)\}", r"\1", latex(program)).replace(r"\cdot", "*").replace(r"\,", "*")
        text = re.sub(r"\\tfrac\{(\d+)\}\{(\d+)\}", r"Fraction(\1, \2)", text)
        assert_computes(program, re.findall(r"(\w+) &= ([^&\\\n]+)", text))


def test_latex_keeps_a_name_as_text():
    [shown] = re.findall(r"\\texttt\{(.*)\}\.", latex(hostile_strassen()))
    assert not set(re.sub(r"\\symbol\{\d+\}", "", shown)) & set("\\{}%$&#^_~")
    decoded = re.sub(r"\\symbol\{(\d+)\}", lambda match: chr(int(match[1])), shown)
    assert decoded == printable(HOSTILE_NAME).replace("é", r"\xe9")


@pytest.mark.parametrize("ring", [Ring.GF2, Ring.Q])
def test_latex_compiles(tmp_path, ring):
    assert "Output written" in compiled(latex(hostile_strassen(ring)), tmp_path)


def test_dot_has_one_edge_an_operand():
    for program in programs(range(8)):
        edges = re.findall(r"(\w+) -> (\w+)( \[style=dashed)?", dot(program))
        drawn = Counter((source, target, -1 if dashed else 1) for source, target, dashed in edges)
        assert drawn == signed_edges(each for section in program.sections for each in section.statements)


@pytest.mark.skipif(not shutil.which("dot"), reason="needs Graphviz")
def test_graphviz_draws_the_dot_with_the_name_as_text():
    drawn = subprocess.run(["dot", "-Tsvg"], input=dot(hostile_strassen()).encode(), capture_output=True)
    assert (drawn.returncode, drawn.stderr) == (0, b"")
    assert printable(HOSTILE_NAME) in [
        text.text for text in ElementTree.fromstring(drawn.stdout).iter(f"{SVG}text")
    ]


def read_panel(panel):
    """The boxes of a panel's nodes, and the nodes that its wires join, by their coordinates alone."""
    boxes = {}
    for node in panel.findall(f"{SVG}g"):
        x, y = map(float, re.findall(r"[\d.]+", node.get("transform")))
        width, height = (float(node[0].get(side)) for side in ("width", "height"))
        boxes["".join(node[1].itertext())] = (x - width / 2, y - height / 2, x + width / 2, y + height / 2)

    def node_at(x, y):
        [name] = (n for n, (x0, y0, x1, y1) in boxes.items() if x0 <= x <= x1 and y0 - 1 <= y <= y1 + 1)
        return name

    wires = Counter()
    for path in panel.findall(f"{SVG}path"):
        for wire in path.get("d").split("M")[1:]:
            points = []
            for step in re.split("[CV]", wire):
                numbers = [float(number) for number in step.split()]
                points.append(numbers[-2:] if len(numbers) > 1 else [points[-1][0], *numbers])
            wires[node_at(*points[0]), node_at(*points[-1]), 1 if path.get("class") == "added" else -1] += 1
    return boxes, wires


def test_svg_wires_join_the_right_nodes_and_no_nodes_overlap():
    for seed, program in enumerate(programs(range(6))):
        panels = ElementTree.fromstring(picture(program)).findall(f".//{SVG}g[@class='values']")
        for section, panel in zip(program.sections, panels, strict=True):
            if section.key == "M":
                assert len(panel) == 2 * len(section.statements)
                continue
            boxes, wires = read_panel(panel)
            assert wires == signed_edges(section.statements), seed
            assert {each.name for each in section.statements} <= set(boxes)
            constants = [text.text for text in panel.findall(f".//{SVG}text[@class='constant']")]
            scalings = program.stages[section.key].scalings
            assert Counter(constants) == Counter(f"×{each.factor}".replace("-", "−") for each in scalings)
            for a, b in combinations(boxes.values(), 2):
                assert a[2] <= b[0] or b[2] <= a[0] or a[3] <= b[1] or b[3] <= a[1], seed


def test_svg_keeps_a_name_as_text():
    root = ElementTree.fromstring(
        picture(make_program(strassen(), circuits_of(strassen()), HOSTILE_NAME[:80]))
    )
    assert printable(HOSTILE_NAME[:80]) in [text.text for text in root.iter(f"{SVG}text")]
    assert not [element for element in root.iter() if "script" in element.tag]


def test_svg_repeats_exactly():
    scheme = nested(strassen(), classical(1, 2, 1))
    assert len({picture(make_program(scheme, circuits_of(scheme))) for _ in range(3)}) == 1


def test_svg_past_the_limit_is_refused():
    copies = LinearMap.from_dense([[1]] * (MOST_STATEMENTS + 1))
    with pytest.raises(LimitError, match=r"wide\.txt: 3,001 statements .* dot has no limit"):
        picture(make_program(copies, circuits_of(copies), "wide.txt"))
