import errno
import json
import os
import random
import shutil
from pathlib import Path
from unittest.mock import Mock

import pytest

import prover
from prover.auditing import job, store
from prover.auditing.checksummed import digest, read_record, write_record
from prover.formats import Item
from tests.running import audit_rows, certificates, collection, hard_scheme, rows_of, run, save
from tests.schemes import classical, strassen


@pytest.fixture
def out(tmp_path):
    return tmp_path / "out"


@pytest.fixture
def hard(tmp_path):
    return save(hard_scheme(), tmp_path / "hard.json")


@pytest.fixture
def searches(monkeypatch):
    """The names of the inputs that were searched."""
    names, original = [], job.audit_document

    def recorded(document, *rest):
        names.append(document.name)
        return original(document, *rest)

    monkeypatch.setattr(job, "audit_document", recorded)
    return names


def stamps(folder):
    return {
        path: (path.stat().st_ino, path.stat().st_mtime_ns) for path in folder.rglob("*") if path.is_file()
    }


def test_a_finished_run_resumes_without_parsing_or_writing(hard, out, monkeypatch):
    first, before = audit_rows(hard, "--steps", 10, "--out", out), stamps(out)
    monkeypatch.delattr(Item, "read")
    assert audit_rows(hard, "--steps", 10, "--out", out) == first
    assert audit_rows(hard, "--steps", 5, "--out", out) == first
    assert audit_rows(hard, "--steps", 5, "--out", out, "--claim", 3, exit_code=1)[0]["claim"]["value"] == 3
    assert stamps(out) == before


def test_results_are_keyed_by_content(tmp_path, out, searches):
    one = save(strassen(), tmp_path / "in" / "a" / "scheme.json")
    save(classical(2, 2, 2), tmp_path / "in" / "b" / "scheme.json")
    assert [row["upper"] for row in audit_rows(tmp_path / "in", "--out", out)] == [18, 4]
    save(classical(2, 3, 2), one)
    save(strassen(), tmp_path / "in" / "renamed.json")
    assert [row["upper"] for row in audit_rows(tmp_path / "in", "--out", out)] == [8, 4, 18]
    assert len(searches) == len(certificates(out)) == 3


def test_ring_and_factor_have_results_of_their_own(tmp_path, out):
    path = save(strassen(), tmp_path / "strassen.json")
    rows = [audit_rows(path, "--out", out, *flags)[0] for flags in ((), ("--ring", "GF2"), ("--factor", "U"))]
    assert [(row["ring"], row["upper"]) for row in rows] == [("Z", 18), ("GF2", 18), ("Z", 5)]
    assert len(certificates(out)) == 3


def test_a_larger_budget_or_another_seed_goes_on_and_worsens_nothing(hard, out, searches):
    budgets = [("--steps", 0), ("--steps", 40), ("--steps", 1, "--seed", 1), ("--time", 0)]
    rows = [audit_rows(hard, "--out", out, *budget)[0] for budget in budgets]
    assert len(searches) == 4
    assert rows[1]["lower"] > rows[0]["lower"]
    for name in "UVW":
        lower, upper = ([row["factors"][name][bound] for row in rows] for bound in ("lower", "upper"))
        assert (lower, upper) == (sorted(lower), sorted(upper, reverse=True))
    assert prover.verify(rows[-1]["certificate"]).figures["lower"] == rows[-1]["lower"]


def test_a_slower_run_does_not_overwrite_a_better_result(hard, out, monkeypatch):
    original, better = job.audit_document, []

    def overtaken(*arguments):
        monkeypatch.setattr(job, "audit_document", original)
        better.append(prover.audit(hard, steps=40, out=out))
        return original(*arguments)

    monkeypatch.setattr(job, "audit_document", overtaken)
    result = prover.audit(hard, steps=0, out=out)
    assert prover.verify(result.certificate).figures["lower"] == result.lower == better[0].lower


def test_an_interrupted_search_is_kept_but_not_finished(hard, out, monkeypatch, searches):
    with monkeypatch.context() as patch:
        patch.setattr("prover.auditing.searches.take_turns", Mock(side_effect=KeyboardInterrupt))
        audit_rows(hard, "--steps", 10, "--out", out, exit_code=130)
    assert len(certificates(out)) == 1
    assert "interrupted" not in audit_rows(hard, "--steps", 10, "--out", out)[0]
    assert len(searches) == 2


@pytest.mark.parametrize("pattern", ["*.json", ".index-v1/*.result", ".index-v1/*.input"])
def test_nothing_damaged_is_believed(tmp_path, out, pattern):
    path, rng = save(strassen(), tmp_path / "strassen.json"), random.Random(pattern)
    first = audit_rows(path, "--out", out)
    for _ in range(8):
        (victim,) = out.glob(pattern)
        data = victim.read_bytes()
        at = rng.choice([at for at, byte in enumerate(data) if chr(byte).isdigit()])
        changed = data[:at] + bytes([data[at] ^ 1]) + data[at + 1 :]
        victim.write_bytes(rng.choice([changed, changed, data[:at], bytes(len(data))]))
        assert audit_rows(path, "--out", out) == first
        assert prover.verify(first[0]["certificate"])


def test_a_valid_certificate_of_another_scheme_is_not_believed(tmp_path, out):
    paths = [save(each, tmp_path / f"{each.rank}.json") for each in (strassen(), classical(2, 2, 2))]
    first = audit_rows(*paths, "--out", out)
    shutil.copy(first[1]["certificate"], first[0]["certificate"])
    assert audit_rows(*paths, "--out", out) == first


def test_a_forged_verdict_is_not_believed(hard, out):
    (row,) = audit_rows(hard, "--steps", 0, "--out", out)
    forged = json.loads(Path(row["certificate"]).read_text())
    for factor in forged["factors"].values():
        factor["lower"] = factor["upper"]
    Path(row["certificate"]).write_text(json.dumps(forged | {"lower": row["upper"], "verdict": "optimal"}))
    assert audit_rows(hard, "--steps", 0, "--out", out) == [row]


def test_certificates_outlive_their_index(hard, out):
    (first,) = audit_rows(hard, "--steps", 40, "--out", out)
    shutil.rmtree(out / ".index-v1")
    assert audit_rows(hard, "--steps", 0, "--out", out) == [first]


@pytest.mark.parametrize("writes_left", range(3, 7))
def test_a_full_disk_stops_the_run_and_loses_nothing(tmp_path, out, monkeypatch, writes_left):
    folder, left = collection(tmp_path / "in", 4, strassen()), iter(range(writes_left))

    def fill_up(_):
        if next(left, None) is None:
            raise OSError(errno.ENOSPC, os.strerror(errno.ENOSPC))

    with monkeypatch.context() as patch:
        patch.setattr(os, "fsync", fill_up)
        result = run("audit", folder, "--out", out, "--json")
    assert (result.exit_code, result.stderr.count("No space left")) == (2, 1)
    *stored, shown = rows_of(result.stdout)
    assert (shown["upper"], shown["certificate"]) == (18, None)
    assert not list(out.rglob("*.part"))
    assert audit_rows(folder, "--out", out)[: len(stored)] == stored
    assert run("verify", out).stdout.endswith("4 of 4 valid\n")


@pytest.mark.parametrize("writes_done", range(3))
def test_a_run_that_dies_between_two_writes_resumes_to_the_same_result(hard, out, monkeypatch, writes_done):
    with monkeypatch.context() as patch:
        patch.setattr(os, "fsync", Mock(side_effect=[None] * writes_done + [SystemExit]))
        run("audit", hard, "--steps", 5, "--out", out)
    (row,) = audit_rows(hard, "--steps", 5, "--out", out)
    assert row["factors"] == audit_rows(hard, "--steps", 5)[0]["factors"]


def test_only_old_drafts_are_cleared_away(hard, out):
    out.mkdir()
    old, recent, foreign = (out / name for name in (f".{'0' * 16}.part", f".{'1' * 16}.part", ".mine.part"))
    for path in (old, recent, foreign):
        path.touch()
    for path in (old, foreign):
        os.utime(path, (0, 0))
    audit_rows(hard, "--steps", 0, "--out", out)
    assert set(out.glob(".*.part")) == {recent, foreign}


def test_a_folder_of_a_later_version_is_refused(hard, out):
    (out / ".index-v2").mkdir(parents=True)
    result = run("audit", hard, "--out", out)
    assert (result.exit_code, "version 2" in result.stderr) == (2, True)
    assert os.listdir(out) == [".index-v2"]


def edit(out, pattern, change):
    """As somebody would who knows the format of the index."""
    for path in (out / ".index-v1").glob(pattern):
        record = read_record(path.parent, path.name)
        write_record(path.parent, path.name, change(record) or record)


def raise_the_bounds(record):
    row = record["row"]
    row.update(lower=row["upper"], verdict="optimal")
    for factor in row["factors"].values():
        factor["lower"] = factor["upper"]


def test_an_edited_index_proves_nothing(hard, out):
    (row,) = audit_rows(hard, "--steps", 0, "--out", out)
    for claim in ("--claim", row["upper"]), ("--suffices", row["upper"] - 1):
        edit(out, "*.result", raise_the_bounds)
        (answer,) = audit_rows(hard, "--steps", 0, "--out", out, *claim, exit_code=3)
        assert answer == row | {"claim": answer["claim"]}
    edit(out, "*.result", raise_the_bounds)
    assert prover.audit(hard, steps=0, out=out).to_json() == row
    edit(out, "*.result", raise_the_bounds)
    assert prover.audit(hard, steps=20, out=out).lower > row["lower"]
    edit(out, "*.input", lambda link: link["file"].update(lower=row["upper"], published=1))
    assert audit_rows(hard, "--steps", 0, "--out", out)[0]["published"] is None


def test_a_certificate_that_is_forged_together_with_its_index_is_not_believed(hard, out):
    (row,) = audit_rows(hard, "--steps", 0, "--out", out)
    forged = {"row": json.loads(Path(row["certificate"]).read_text())}
    raise_the_bounds(forged)
    Path(row["certificate"]).write_text(text := json.dumps(forged["row"]))
    edit(out, "*.result", raise_the_bounds)
    edit(out, "*.result", lambda record: record.update(certificate=digest(text)))
    assert audit_rows(hard, "--steps", 0, "--out", out) == [row]


def test_a_link_to_another_schemes_result_is_not_followed(tmp_path, out):
    paths = [save(each, tmp_path / f"{each.rank}.json") for each in (strassen(), classical(2, 2, 2))]
    first = audit_rows(*paths, "--out", out)
    (other, _) = (read_record(path.parent, path.name) for path in out.glob(".index-v1/*.input"))
    edit(out, "*.input", lambda _: other)
    assert audit_rows(*paths, "--out", out) == first


@pytest.mark.parametrize(
    ("pattern", "member"),
    [
        *(("*.result", each) for each in ("row", "attempts", "certificate")),
        ("*.input", "key"),
        ("*.input", "file"),
    ],
)
def test_no_edit_of_the_index_is_an_error(hard, out, pattern, member):
    audit_rows(hard, "--steps", 0, "--out", out)
    for value in (None, 7, "\0", [[1]], {"factors": {"U": {"searched": "x"}}}):
        edit(out, pattern, lambda record, value=value: record.update({member: value}))
        (row,) = audit_rows(hard, "--steps", 0, "--out", out)
        figures = prover.verify(row["certificate"], source=hard).figures
        assert (row["lower"], row["upper"]) == (figures["lower"], figures["upper"])


@pytest.mark.parametrize("cache", ["somebody else's", "not writable"])
def test_without_the_key_a_folder_is_checked_and_not_searched(
    hard, out, tmp_path, monkeypatch, searches, cache
):
    first = audit_rows(hard, "--steps", 10, "--out", out)
    monkeypatch.setenv("XDG_CACHE_HOME", str(hard if cache == "not writable" else tmp_path / "cache"))
    monkeypatch.setattr(store, "_accepted", check := Mock(wraps=store._accepted))
    assert audit_rows(hard, "--steps", 10, "--out", out) == first
    assert (len(searches), check.called) == (1, True)
    assert [path.stat().st_mode & 0o777 for path in tmp_path.glob("cache/*/*")] == [0o600] * ("else" in cache)


def test_a_result_that_cannot_be_stored_comes_with_the_error(hard, out, monkeypatch):
    monkeypatch.setattr(os, "fsync", Mock(side_effect=OSError(errno.ENOSPC, "No space left")))
    with pytest.raises(prover.OutputError, match="No space left") as raised:
        prover.audit(hard, steps=0, out=out)
    assert prover.verify(raised.value.result, source=hard)
