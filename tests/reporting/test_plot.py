import random
import re
from xml.etree import ElementTree

import pytest

from prover.reporting.plot import MOST_COLUMNS, Costs, plot

SVG = "{http://www.w3.org/2000/svg}"


def collection(count, least, most):
    rng = random.Random(count)
    uppers = [rng.randint(least, most) for _ in range(count)]
    return [Costs(rng.choice([None, u, u + u // 3]), u, u - rng.randint(0, u // 4), "a<b") for u in uppers]


def parts(text):
    return ElementTree.fromstring(text).findall(f"{SVG}g[@class='model']")


def labels(schemes):
    return [text.text for text in parts(plot(schemes))[0].find(f"{SVG}g[@class='names']")]


def test_each_column_has_its_name_without_what_all_share():
    schemes = [
        Costs(None, 30 - n, 1, f"2x2x{n}_<m>_ZT_reduced.json".replace("<m>", f"<{n}>")) for n in range(12)
    ]
    assert labels(schemes) == [f"2x2x{n}_<{n}>" for n in reversed(range(12))]
    assert labels([Costs(None, 5, 1, "same.json")] * 9) == ["same"] * 9
    assert labels([Costs(None, n, 0, f"s{n}") for n in range(3 * MOST_COLUMNS)])[:2] == ["s0 +2", "s3 +2"]
    long = labels([Costs(None, n, 0, f"3x3x3_{'long' * 20}{n}.json") for n in range(9)])
    assert len(set(long)) == 9 and all(len(each) <= 28 and each.startswith("3x3x3") for each in long)


def test_two_models_share_no_axis_and_no_total():
    schemes = [Costs(None, cost, cost, model=model) for model, cost in [("Z", 10), ("Q", 1000)] * 9]
    for part, (model, total) in zip(parts(plot(schemes)), [("Z", "90"), ("Q", "9,000")], strict=True):
        assert {f" over {model}", f"Our circuit: {total} in all"} <= set(part.itertext())


def test_one_scheme_has_three_bars_to_scale_with_their_figures():
    root = ElementTree.fromstring(plot([Costs(58, 55, 50, "<b>.json")]))
    widths = {bar.get("class"): float(bar.get("width")) for bar in root.iter(f"{SVG}rect")}
    assert widths["upper"] / widths["published"] == pytest.approx(55 / 58, abs=1e-3)
    assert widths["lower"] / widths["published"] == pytest.approx(50 / 58, abs=1e-3)
    assert {"58", "55", "50", "<b>.json"} <= set(root.itertext())


def test_marks_stand_at_their_figures_on_both_axes():
    [root] = parts(plot([Costs(110, 100, 80), *[Costs(1000, 1000, 1000)] * 9]))
    grid = {label.text: float(label.get("y")) - 4 for label in root.findall(f"{SVG}text[@class='quiet end']")}
    dots = [float(dot.get("cy")) for dot in root.find(f"{SVG}g[@class='upper']")]
    assert dots == pytest.approx([grid["100"]] + [grid["1,000"]] * 9, abs=0.11)
    for series, share in (("published", "+10%"), ("lower", "−20%")):
        ends = re.findall(r"V([\d.]+)h", root.find(f"{SVG}path[@class='{series}']").get("d"))
        assert list(map(float, ends)) == pytest.approx([grid[share]] + [grid["ours"]] * 9, abs=0.11)
    assert len(root.findall(f"{SVG}rect[@class='proved']")) == 9


@pytest.mark.parametrize("count", [0, 1, 8, 9, 167, 10_000])
@pytest.mark.parametrize(("least", "most"), [(0, 0), (0, 3), (1, 200), (55, 55), (15, 1661), (1, 10**6)])
def test_any_collection_fits_the_frame(count, least, most):
    text = plot(collection(count, least, most))
    root = ElementTree.fromstring(text)
    assert len(text) < 100_000
    dots = root.findall(f".//{SVG}g[@class='upper']/{SVG}circle")
    assert len(dots) == (min(count, MOST_COLUMNS) if count > 8 else 0)
    for dot in root.iter(f"{SVG}circle"):
        assert 60 < float(dot.get("cx")) < int(root.get("width")) - 20 and 90 < float(dot.get("cy")) < 270
