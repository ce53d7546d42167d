"""Plants each bug of tests/checker/bugs.toml in each checker, and finds a test that then passes a forgery."""

import argparse
import subprocess
import sys
import tempfile
import tomllib
from functools import cache
from pathlib import Path

from prover.checker import standalone
from tests.checker.forgeries import INVALID
from tests.checker.guesses import guesses
from tests.checker.models import MODELS
from tests.checker.orbit_forgeries import forgeries as orbit_forgeries
from tests.checker.test_forgeries import GROUPS, NODE_CHECKER, cases
from tests.checker.test_models import TRIALS, trials

BUGS = tomllib.loads(Path(__file__).with_name("bugs.toml").read_text("utf-8"))
SOURCES = {"python": Path(standalone.__file__), "node": NODE_CHECKER}


def written_forgeries():
    """Those of evidence first, where most of the bugs are. No hostile file, which a bug might make costly."""
    groups = [group for group in GROUPS if "hostile" not in group.__name__]
    groups.sort(key=lambda group: "each_field" in group.__name__)
    return [(f"{g.__name__}: {c.name}", c.data) for g in groups for c in cases(g) if c.exit_code == INVALID]


def false_lemmas():
    found = (guess for model in MODELS for guess in guesses(*model) if guess.fault)
    return [(f"test_lemmas: {guess.fault}", guess.data) for guess in found]


def broken_rules():
    found = ((kind, each) for kind, setting in TRIALS for each in trials(kind, setting))
    return [(f"test_models: {kind.__name__}", data) for kind, (data, _, holds) in found if not holds]


def false_orbits():
    return [(f"test_orbits: {name}", data) for name, data, _ in orbit_forgeries()]


CORPORA = {
    "forgeries": written_forgeries,
    "orbits": false_orbits,
    "lemmas": false_lemmas,
    "rules": broken_rules,
}
"""Certificates that the tests demand of both checkers to refuse. Each is built only once a bug needs it."""


def planted(checker, bug):
    """The checker's source with this bug."""
    source, edits = SOURCES[checker].read_text("utf-8"), BUGS[bug][checker]
    for right, wrong in zip(edits[::2], edits[1::2], strict=True):
        if source.count(right) != 1:
            raise LookupError(f"bugs.toml, {bug!r}: {right!r} must occur once in {SOURCES[checker].name}")
        source = source.replace(right, wrong)
    return source


class Hunt:
    """A checker that crashes or refuses for another reason has not been caught: it must say "valid"."""

    def __init__(self, folder, corpora=tuple(CORPORA)):
        self.folder, self.corpora = folder, corpora
        self.corpus, self.files = cache(lambda name: CORPORA[name]()), cache(self.write)

    def write(self, name):
        for number, (_, data) in enumerate(self.corpus(name)):
            (self.folder / f"{name}{number}").write_bytes(data)
        return [f"{name}{number}" for number in range(len(self.corpus(name)))]

    def first_passed(self, checker, source):
        """The name of the first forgery that this checker passes, or None."""
        return next(filter(None, (getattr(self, checker)(source, name) for name in self.corpora)), None)

    def python(self, source, corpus):
        module = {"__name__": "planted"}
        exec(source, module)
        for name, data in self.corpus(corpus):
            try:
                module["check"](module["parse"](data))
            except Exception:
                continue
            return name
        return None

    def node(self, source, corpus):
        (self.folder / "planted.mjs").write_text(source, "utf-8")
        files, done = self.files(corpus), 0
        while done < len(files):
            streams = {"stdout": subprocess.PIPE, "stderr": subprocess.DEVNULL, "encoding": "utf-8"}
            with subprocess.Popen(["node", "planted.mjs", *files[done:]], cwd=self.folder, **streams) as node:
                for line in node.stdout:
                    if line.split(": ")[1] == "valid":
                        node.kill()
                        return self.corpus(corpus)[done][0]
                    done += 1
            if done == 0:  # it may not even parse
                subprocess.run(["node", "--check", "planted.mjs"], cwd=self.folder, check=True)
            done += 1  # past the file that made it crash
        return None


def main():
    parser = argparse.ArgumentParser(prog="scripts/plant-bugs", description=__doc__)
    parser.add_argument("words", nargs="*", help="only the bugs whose names hold one of these")
    parser.add_argument("--checker", choices=SOURCES, help="only this checker")
    parser.add_argument("--tests", choices=CORPORA, help="only these tests")
    options = parser.parse_args()
    bugs = [bug for bug in BUGS if any(word in bug for word in options.words or [""])]
    if not bugs:
        parser.error("no bug has such a name")
    missed = 0
    with tempfile.TemporaryDirectory() as folder:
        hunt = Hunt(Path(folder), [options.tests] if options.tests else list(CORPORA))
        for checker in [options.checker] if options.checker else SOURCES:
            if passed := hunt.first_passed(checker, SOURCES[checker].read_text("utf-8")):
                sys.exit(f"{checker}: with no bug planted, it passes {passed}")
            caught, own = 0, [bug for bug in bugs if checker in BUGS[bug]]
            for bug in own:
                passed = hunt.first_passed(checker, planted(checker, bug))
                print(f"{checker}: {bug}: " + (f"caught by {passed:.80}" if passed else "MISSED"), flush=True)
                caught += passed is not None
            print(f"{checker}: {caught} of {len(own)} bugs caught")
            missed += len(own) - caught
    return int(missed > 0)


if __name__ == "__main__":
    sys.exit(main())
