"""What release 1c1fa27 wrote, and how far today's output may differ from it."""

import csv
import io
import shutil
from dataclasses import dataclass
from pathlib import Path

import prover
from tests.running import rows_of

RELEASE = Path(__file__).parent / "1c1fa27"
CERTIFICATES = [
    *sorted(RELEASE.glob("*results/*.json")),
    *RELEASE.glob("searched/*_certificate.json"),
]
MISREAD = RELEASE / "inputs/bits.txt"
"""It says that it is over GF(2), and the release audited it over Z."""
_OUTPUT_FLAGS = ("--out", "--output", "-o", "--report", "--evidence")
_PROSE = ("reason", "confirmed", "explanation", "error")
_MAY_CHANGE = ("record.additions", "record.standing", "record.date", "record.source")
_SPENT = ("search.steps", "search.seconds", "search.moves")


@dataclass(frozen=True)
class Call:
    folder: Path
    """Where it ran, within the recording."""
    name: str
    exit_code: int
    arguments: list[str]

    @property
    def printed(self):
        return (RELEASE / self.folder / "printed" / self.name).read_text()

    @property
    def outputs(self):
        """The files and folders that it wrote, as paths within the recording."""
        pairs = zip(self.arguments, self.arguments[1:], strict=False)
        named = [value for flag, value in pairs if flag in _OUTPUT_FLAGS]
        return [
            path.relative_to(RELEASE) for name in named for path in (RELEASE / self.folder).glob(f"{name}*")
        ]


CALLS = {
    name: Call(table.parent.relative_to(RELEASE), name, int(exit_code), arguments.split())
    for table in sorted(RELEASE.rglob("calls.tsv"))
    for name, exit_code, arguments in (line.split("\t") for line in table.read_text().splitlines())
}


def copy_to(folder):
    """The recording, with its inputs as the release took them: it passed over the ring in a heading."""
    shutil.copytree(RELEASE, folder, dirs_exist_ok=True)
    (folder / "inputs" / MISREAD.name).write_text(MISREAD.read_text().removeprefix("# over GF(2)\n"))
    return folder


def assert_kept(old, new, place=""):
    """JSON gains keys and loses none, and its figures stay, but that a bound may improve."""
    key = place.rpartition(".")[2]
    assert type(new) is type(old), place
    if key in _PROSE or place.endswith(_MAY_CHANGE + _SPENT):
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
    elif key == "notes":
        assert len(new) >= len(old), place
    elif key == "program" and old:
        before, now = prover.read(old.encode()), prover.read(new.encode())
        assert (now.subject.shape, now.subject.rank) == (before.subject.shape, before.subject.rank), place
        assert now.published <= before.published, place
    elif key in ("scheme", "certificate") and old and old.startswith("searched/"):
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
