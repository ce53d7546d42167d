"""Replace certificates/classes by the cheapest classes of some censuses.

    python scripts/ship_classes.py fixed.json 57 free.json 51

Each file is what `census --out DIR --json` printed, and the number after it is the highest minimum to ship.
"""

import csv
import gzip
import hashlib
import json
import sys
from collections.abc import Iterator
from pathlib import Path

FOLDER = Path(__file__).resolve().parents[1] / "certificates" / "classes"


def classes_of(census: Path, most: int) -> Iterator[tuple[dict[str, object], bytes]]:
    """A row of the index, and a certificate."""
    for row in map(json.loads, census.read_text(encoding="utf-8").splitlines()):
        for member in row["members"]:
            if member["lower"] == member["upper"] <= most:
                shape, rank, _ = member["class"].split(":")
                tag = hashlib.sha256(member["class"].encode()).hexdigest()[:10]
                name = f"{shape}_m{rank}_{row['basis']}{member['upper']}_{tag}.json.gz"
                figures = {"basis": row["basis"], "minimum": member["upper"], "ring": member["ring"]}
                yield (
                    {"file": name, **figures, "class": member["class"]},
                    Path(member["certificate"]).read_bytes(),
                )


def main(arguments: list[str]) -> None:
    if not arguments or len(arguments) % 2:
        sys.exit(__doc__)
    pairs = zip(arguments[::2], arguments[1::2], strict=True)
    classes = [each for census, most in pairs for each in classes_of(Path(census), int(most))]
    if not classes:
        sys.exit("no class is that cheap")
    FOLDER.mkdir(exist_ok=True)
    for old in FOLDER.glob("*.json.gz"):
        old.unlink()
    with (FOLDER / "index.tsv").open("w", encoding="utf-8", newline="") as stream:
        index = csv.DictWriter(stream, classes[0][0], delimiter="\t", lineterminator="\n")
        index.writeheader()
        for row, certificate in classes:
            index.writerow(row)
            (FOLDER / str(row["file"])).write_bytes(gzip.compress(certificate, mtime=0))


if __name__ == "__main__":
    main(sys.argv[1:])
