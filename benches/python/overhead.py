"""What Python adds to a key, in microseconds of CPU time on one thread.

The shapes are those of the Rust benchmark `batch`, whose column for one thread is the comparison.
"""

import time
from collections.abc import Callable

import numpy as np

import projcanon

OBJECTS = 50_000
RUNS = 3


def each(work: Callable[[], object]) -> float:
    """The time for one object in the fastest run."""
    times = []
    for _ in range(RUNS):
        start = time.process_time()
        work()
        times.append(time.process_time() - start)
    return min(times) * 1e6 / OBJECTS


def report(q: int, n: int, k: int) -> None:
    array = np.random.default_rng(0).integers(0, q, (OBJECTS, k, n), np.uint8)
    codes = [projcanon.LinearCode(rows, q) for rows in array]
    times = [
        each(lambda: projcanon.keys(array, q=q, threads=1)),
        each(lambda: projcanon.keys(codes, threads=1)),
        each(lambda: [code.key() for code in codes]),
        each(lambda: [projcanon.LinearCode(rows, q).key() for rows in array]),
    ]
    print(f"{f'random-q{q}-{n}-{k}':18}" + "".join(f"{t:22.2f}" for t in times))


print(" " * 18 + "".join(f"{head:>22}" for head in ("keys(array)", "keys(codes)", "code.key()", "LinearCode().key()")))
for shape in (2, 16, 8), (2, 24, 10), (3, 14, 6), (4, 12, 5):
    report(*shape)
