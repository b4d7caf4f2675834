"""The self-dual codes of a length, by default 34, on one and on two Dask workers."""

import sys
import time

from distributed import Client, LocalCluster

import projcanon


def seconds(length: int, workers: int) -> float:
    address = "127.0.0.1"
    with (
        LocalCluster(n_workers=workers, threads_per_worker=1, host=address, dashboard_address=f"{address}:0") as local,
        Client(local) as client,
    ):
        start = time.perf_counter()
        classes = sum(1 for _ in projcanon.classify("self-dual", q=2, n=length, client=client))
        elapsed = time.perf_counter() - start
    print(f"{workers} workers: {classes} classes in {elapsed:.1f} s")
    return elapsed


if __name__ == "__main__":
    n = int(sys.argv[1]) if len(sys.argv) > 1 else 34
    print(f"speed-up {seconds(n, 1) / seconds(n, 2):.2f}")
