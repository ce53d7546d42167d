"""What the releases wrote, and how far today's output may differ from it."""

import csv
import io
import re
import shutil
from dataclasses import dataclass
from pathlib import Path

import prover
from tests.running import rows_of

RELEASES = FIRST, SECOND = [Path(__file__).parent / name for name in ("1c1fa27", "9b9d74a")]
CERTIFICATES = sorted(
    path
    for release in RELEASES
    for pattern in ("*results/*.json", "*searched/*_certificate.json")
    for path in release.rglob(pattern)
)
MISREAD = FIRST / "inputs/bits.txt"
"""It says that it is over GF(2), and the release audited it over Z."""
_OUTPUT_FLAGS = ("--out", "--output", "-o", "--report", "--evidence")
_PROSE = ("reason", "confirmed", "explanation", "error")
_MAY_CHANGE = ("record.additions", "record.standing", "record.date", "record.source", "record.commit")
_SPENT = ("search.steps", "search.seconds", "search.moves")
_OF_THE_CIRCUITS = ("depth", "temporaries", "bases", "conversions", "conversion", "starts")
"""Among circuits with as few additions, a later search may find others."""
_PUBLIC_NAMES = {
    "python": r"(?m)^def (multiply\w*|matmul|times|apply)\(",
    "c": r"(?m)^(?:void|size_t) (\w+\([^)]*\))",
    "latex": r"[a-cm]_\{\d+\}",
    "dot": r"\b([a-cm]\d+) \[",
    "verilog": r"(?m)^module \w+|^  (?:in|out)put .*\w",
}


@dataclass(frozen=True)
class Call:
    release: Path
    folder: Path
    """Where it ran, within the recording."""
    name: str
    exit_code: int
    arguments: list[str]

    @property
    def printed(self):
        return (self.release / self.folder / "printed" / self.name).read_text()

    @property
    def outputs(self):
        """The files and folders that it wrote, as paths within the recording."""
        pairs = zip(self.arguments, self.arguments[1:], strict=False)
        named = [value for flag, value in pairs if flag in _OUTPUT_FLAGS]
        paths = (path for name in named for path in (self.release / self.folder).glob(f"{name}*"))
        return [path.relative_to(self.release) for path in paths]


CALLS = {
    f"{release.name}/{name}": Call(release, table.parent.relative_to(release), name, int(code), words.split())
    for release in RELEASES
    for table in sorted(release.rglob("calls.tsv"))
    for name, code, words in (line.split("\t") for line in table.read_text().splitlines())
}


def copy_to(folder, release=FIRST):
    """The recording, with its inputs as the release took them: the first passed over a ring in a heading."""
    shutil.copytree(release, folder, dirs_exist_ok=True)
    if release == FIRST:
        (folder / "inputs" / MISREAD.name).write_text(MISREAD.read_text().removeprefix("# over GF(2)\n"))
    return folder


def assert_kept(old, new, place=""):
    """JSON gains keys and loses none, and its figures stay, but that a bound may improve."""
    key = place.rpartition(".")[2]
    assert type(new) is type(old) or (old is None and place.endswith(_MAY_CHANGE)), place
    if key in _PROSE + _OF_THE_CIRCUITS or place.endswith(_MAY_CHANGE + _SPENT):
        assert new not in ("", [], {}) or new == old, place
    elif isinstance(old, dict):
        assert old.keys() <= new.keys(), place
        for name in old:
            assert_kept(old[name], new[name], f"{place}.{name}")
    elif key.endswith("lower") and old != "":
        assert int(new) >= int(old), place
    elif key.endswith("upper") and old != "":
        assert int(new) <= int(old), place
    elif key == "verdict":
        assert new in (old, "optimal"), place
    elif key == "program" and old:
        before, now = prover.read(old.encode()), prover.read(new.encode())
        assert (now.subject.shape, now.subject.rank) == (before.subject.shape, before.subject.rank), place
        assert now.published <= before.published, place
    elif key in ("scheme", "certificate") and old and "searched/" in old:
        # These are named after the scheme that was found, which a better search may change.
        assert Path(new).parent == Path(old).parent and Path(new).is_file(), place
    else:
        assert new == old, place


def assert_json_kept(old, new):
    for before, now in zip(rows_of(old), rows_of(new), strict=True):
        assert_kept(before, now)


def assert_csv_kept(old, new):
    before, now = (csv.DictReader(io.StringIO(text)) for text in (old, new))
    assert now.fieldnames[: len(before.fieldnames)] == before.fieldnames
    for old_row, new_row in zip(before, now, strict=True):
        assert_kept(old_row, new_row)


def flags_in(text):
    return set(re.findall(r"(?m)^  (?:(-\w), )?(--[\w-]+)", text))


def assert_text_kept(arguments, old, new):
    """What a program can take from output that is neither JSON nor CSV."""
    to = arguments[arguments.index("--to") + 1] if "--to" in arguments else None
    if not old or arguments == ["--output", "-"]:
        assert new == old
    elif arguments == ["--version"]:
        assert new == f"{old.split()[0]} {prover.__version__}\n"
    elif "--help" in arguments:
        assert set() != flags_in(old) <= flags_in(new)
    elif to in _PUBLIC_NAMES:
        assert set() != set(re.findall(_PUBLIC_NAMES[to], old)) <= set(re.findall(_PUBLIC_NAMES[to], new))
    else:
        before, now = prover.read(old.encode()), prover.read(new.encode())
        assert (now.subject, now.format, now.published) == (before.subject, before.format, before.published)
