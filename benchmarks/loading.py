"""Time `lightship load` beside DuckDB's bare CSV import: python -m benchmarks.loading

Each figure is the median of three whole processes, from start to exit. Needs Linux or macOS.
"""

import os
import statistics
import subprocess
import sys
import time
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import NamedTuple

SIZES = (10_000, 100_000)
REPEATS = 3
SLOWEST_JUNK = ("wide CSV", "CSV, bad figures under a header", "long xlsx", "xlsx of 200 sheets")

# This process stays small: a child's peak memory is never reported as less than its parent's.
_WRITE = """import sys; from benchmarks.simulate import simulated_fleet
simulated_fleet(int(sys.argv[1]), seed=1).write_csv(sys.argv[2])"""
_CHANGE = """import sys, polars as pl
pl.read_csv(sys.argv[1]).with_columns(pl.col("beam_m").round(1), crew=20).write_csv(sys.argv[2])"""
_BARE = """import sys, duckdb
with duckdb.connect(sys.argv[1]) as db: db.execute("CREATE TABLE ships AS FROM read_csv(?)", sys.argv[2:])"""
_CREATE = "import sys; from warehouse.store import Store; Store(sys.argv[1]).create()"


class Cost(NamedTuple):
    elapsed_s: float
    processor_s: float  # over all cores; other work on the machine moves it less than the elapsed time
    peak_mb: float


def run(*arguments: object, exit_code: int = 0) -> Cost:
    """Run one Python process."""
    start = time.perf_counter()
    command = [sys.executable, *map(str, arguments)]
    child = subprocess.Popen(command, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
    _, status, usage = os.wait4(child.pid, 0)
    child.returncode = os.waitstatus_to_exitcode(status)
    if child.returncode != exit_code:
        raise subprocess.CalledProcessError(child.returncode, command)
    peak_mb = usage.ru_maxrss / (1e6 if sys.platform == "darwin" else 1e3)
    return Cost(time.perf_counter() - start, usage.ru_utime + usage.ru_stime, peak_mb)


def write_fleet(size: int, path: Path) -> None:
    run("-c", _WRITE, size, path)


def one_round(fleet: Path) -> dict[str, Cost]:
    with TemporaryDirectory() as folder:
        db = Path(folder, "fleet.duckdb")
        run("-c", _CREATE, db)
        run("-c", _CHANGE, fleet, changed := Path(folder, "changed.csv"))
        return {
            "DuckDB's bare import": run("-c", _BARE, Path(folder, "bare.duckdb"), fleet),
            "`load`, all new": run("-m", "lightship", "load", fleet, "--db", db),
            "`load`, the same again": run("-m", "lightship", "load", fleet, "--db", db),
            "`load`, with rounded beams and new crews": run("-m", "lightship", "load", changed, "--db", db),
        }


def refusals() -> None:
    """Files that are no ship lists, each just inside the limits. Each is run once."""
    print("\n| Junk file | Elapsed (s) | Times the bare import | Processor (s) | Peak memory (MB) |")
    print("|---|--:|--:|--:|--:|")
    with TemporaryDirectory() as folder:
        db, file = Path(folder, "fleet.duckdb"), Path(folder, "list.csv")
        run("-c", _CREATE, db)
        write_fleet(100_000, file)
        bare_s = run("-c", _BARE, Path(folder, "bare.duckdb"), file).elapsed_s
        for kind in SLOWEST_JUNK:
            run("-m", "benchmarks.junk", kind, file)
            elapsed_s, processor_s, peak_mb = run("-m", "lightship", "load", file, "--db", db, exit_code=1)
            figures = f"{elapsed_s:.1f} | {elapsed_s / bare_s:.1f} | {processor_s:.1f} | {peak_mb:,.0f}"
            print(f"| {kind} | {figures} |")


def main() -> None:
    print("| Rows | Step | Elapsed (s) | Times the bare import | Processor (s) | Peak memory (MB) |")
    print("|--:|---|--:|--:|--:|--:|")
    for size in SIZES:
        with TemporaryDirectory() as folder:
            fleet = Path(folder, "fleet.csv")
            write_fleet(size, fleet)
            rounds = [one_round(fleet) for _ in range(REPEATS)]
        costs = {
            step: Cost(*map(statistics.median, zip(*(found[step] for found in rounds), strict=True)))
            for step in rounds[0]
        }
        bare_s = next(iter(costs.values())).elapsed_s
        for step, (elapsed_s, processor_s, peak_mb) in costs.items():
            figures = f"{elapsed_s:.1f} | {elapsed_s / bare_s:.1f} | {processor_s:.1f} | {peak_mb:,.0f}"
            print(f"| {size:,} | {step} | {figures} |")


if __name__ == "__main__":
    main()
    refusals()
