import pytest
from click.testing import CliRunner

from scripts.benchmarks.__main__ import main
from scripts.benchmarks.bench import Bench, Skipped
from scripts.benchmarks.processes import ChildFailed, on_own_cores, python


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
    result = CliRunner().invoke(main, ["tools", "--data", str(tmp_path)])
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
