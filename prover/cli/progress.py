"""The progress bars of `audit` and of a build. They show only on a terminal."""

import contextlib
import sys
from collections.abc import Callable, Iterator
from typing import Any

from prover.auditing.outcome import Outcome
from prover.cli.console import tell

_SINGLE = "{desc} {percentage:3.0f}%|{bar}| {elapsed}"


@contextlib.contextmanager
def building(what: str) -> Iterator[Callable[[int, int], None]]:
    """Gives a function that takes the jobs done and all jobs. Nothing shows before its first call."""
    from tqdm import tqdm

    with contextlib.ExitStack() as stack:
        bars: list[Any] = []

        def watch(done: int, jobs: int) -> None:
            if not bars:
                tell(f"building {what}, once; it takes a minute or two")
                bars.append(stack.enter_context(tqdm(unit="job", leave=False, disable=None)))
            bars[0].total = jobs
            bars[0].update(done - bars[0].n)

        yield watch


class Progress:
    """For one scheme it fills with the budget, for many with the schemes. It shows the bounds so far."""

    def __init__(self, total: int) -> None:
        self.total = total
        self._bar: Any = None
        self._single = False
        self._optimal = 0

    @contextlib.contextmanager
    def shown(self, single: bool) -> Iterator[None]:
        """Keep the bar on the screen."""
        if sys.stderr is None or not sys.stderr.isatty():
            yield
            return
        from tqdm import tqdm

        self._single = single
        style: dict[str, Any] = {"total": 1, "bar_format": _SINGLE} if single else {"total": self.total}
        with tqdm(
            unit="scheme", leave=False, dynamic_ncols=True, miniters=0, smoothing=0, **style
        ) as self._bar:
            yield

    def watch(self, fraction: float, lower: int, upper: int) -> None:
        """Show the state of the search that runs in this process."""
        if self._bar is not None:
            checking = fraction >= 1 and self._single
            state = f"best {upper}, at least {lower}" + ", checking" * checking
            self._bar.set_description_str(state, refresh=checking)
            self._bar.update(max(0.0, fraction - self._bar.n) if self._single else 0)

    @contextlib.contextmanager
    def advanced(self, outcome: Outcome) -> Iterator[None]:
        """Count an outcome, and keep the bar out of the way while it is printed."""
        if self._bar is None:
            yield
        elif self._single:
            self._bar.close()
            yield
        else:
            self._optimal += outcome.row.get("verdict") == "optimal"
            self._bar.total = self.total
            self._bar.set_description_str("", refresh=False)
            self._bar.set_postfix_str(f"{self._optimal} optimal", refresh=False)
            self._bar.update(1)
            with self._bar.external_write_mode():
                yield
