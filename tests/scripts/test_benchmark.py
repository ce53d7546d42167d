import pytest
from click.testing import CliRunner

from scripts.benchmarks.__main__ import main
from scripts.benchmarks.bench import Bench, Skipped
from scripts.benchmarks.processes import ChildFailed, on_own_cores, python
from scripts.benchmarks.publishing import publish


def test_a_figure_is_met_or_missed(tmp_path, capsys):
    bench = Bench(tmp_path, tmp_path)
    bench.figure("total", 64_100, at_most=64_100)
    bench.figure("time", 2.01, "s", at_most=2)
    bench.figure("optimal", 29, at_least=30)
    bench.figure("untargeted", 1)
    last_words = [line.split()[-1] for line in capsys.readouterr().out.splitlines()]
    assert last_words == ["met", "MISSED", "MISSED", "1"]
    assert (bench.met, bench.missed) == (1, 2)


def test_a_section_without_its_data_says_that_it_skips(tmp_path):
    result = CliRunner().invoke(main, ["optimal", "--data", str(tmp_path)])
    assert result.exit_code == 0
    assert "skipped: needs" in result.output
    assert "0 targets met" in result.output


def test_only_the_benchmarks_own_results_are_cleared(tmp_path):
    (Bench(tmp_path, tmp_path / "ours").out / "old").touch()
    assert not (Bench(tmp_path, tmp_path / "ours").out / "old").exists()
    with pytest.raises(Skipped, match="in the way"):
        _ = Bench(tmp_path, tmp_path).out


def test_children_give_their_output_in_order_or_their_last_words():
    printed = on_own_cores(lambda number: python("-S", "-c", f"print({number})").rows, range(3), jobs=2)
    assert list(printed) == [[0], [1], [2]]
    with pytest.raises(ChildFailed, match="exited with 1: no luck"):
        python("-S", "-c", "import sys; sys.exit('no luck')")


def test_the_published_table_is_in_order_of_shape_and_marks_what_is_optimal(tmp_path):
    def row(name, shape, lower):
        factors = {"U": {"lower": 4, "upper": 4}, "V": {"lower": lower - 11, "upper": 4}}
        costs = {"published": 18, "lower": lower, "upper": 15}
        return {"file": f"in/{name}.json", "shape": shape, "rank": 7, "factors": factors} | costs

    publish([row("a|b", [2, 2, 10], 14), row("c", [2, 2, 9], 15)], tmp_path)
    assert (tmp_path / "collection.md").read_text().splitlines()[2:] == [
        "| `c` | 18 | **15** | 15 | 4 | 4 |",
        r"| `a\|b` | 18 | 15 | 14 | 4 | 3..4 |",
    ]
    assert "a|b" in (tmp_path / "collection.svg").read_text()
