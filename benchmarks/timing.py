"""Measuring two things in turn, so that both meet the same state of the machine."""

import json
import os
import subprocess
import sys
import time
import tracemalloc
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from typing import Any

Work = Callable[[], object]


@dataclass(frozen=True)
class Row:
    work: str
    beside: str
    ratio: float
    """Our cost over the peer's, or with `faster`, the peer's over ours."""
    target: float | None = None
    faster: bool = False
    detail: str = ""

    @property
    def met(self) -> bool:
        return self.target is None or (self.ratio >= self.target) == self.faster

    def __str__(self) -> str:
        target = f"{'≥' if self.faster else '≤'} {self.target:g}" if self.target else ""
        verdict = "" if self.target is None else "met" if self.met else "MISSED"
        kind = "as fast" if self.faster else "the cost"
        return (
            f"{self.work:44}{self.beside:20}{self.ratio:6.3g}× {kind:9}{target:8}{verdict:7}"
            f"{self.detail}"
        )


def best_times(*works: Work, rounds: int = 7) -> list[float]:
    """The least seconds that each takes."""
    best = [float("inf")] * len(works)
    for _ in range(rounds):
        for i, work in enumerate(works):
            start = time.perf_counter()
            work()
            best[i] = min(best[i], time.perf_counter() - start)
    return best


def user_seconds(work: Work) -> float:
    """The mean processor time, less the kernel's, most of which goes on clearing new memory."""
    start, runs = os.times().user, 0
    while (spent := os.times().user - start) < 2:
        work()
        runs += 1
    return spent / runs


def milliseconds(*seconds: float) -> str:
    return " beside ".join(f"{1000 * value:.4g}" for value in seconds) + " ms"


def peak_bytes(work: Work) -> int:
    tracemalloc.start()
    work()
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return peak


def apart(script: str, *args: object) -> Any:
    """What a script in this folder prints as JSON, run in a fresh process."""
    command = [sys.executable, str(Path(__file__).with_name(script)), *map(str, args)]
    return json.loads(subprocess.run(command, stdout=subprocess.PIPE, check=True).stdout)
