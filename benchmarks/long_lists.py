"""Time the commands on a yard's list of items: python -m benchmarks.long_lists

Each figure is the median of whole processes, which run in turn so that a busy moment slows all alike.
"""

import statistics
from pathlib import Path
from tempfile import TemporaryDirectory

from benchmarks.estimating import DESIGN, lightship
from benchmarks.yard_list import as_csv, yard_items

FEW, MANY = 2_000, 20_000
ROUNDS = 3


def steps(folder: Path, count: int) -> dict[str, list[object]]:
    table, design = folder / f"{count}.csv", folder / f"{count}.toml"
    table.write_text(as_csv(yard_items(count)))
    return {
        "`items`": ["items", table, "--design", folder / "ship.toml", "-o", design, "--overwrite"],
        "`study`": ["study", design],
        "`study --json`": ["study", design, "--json"],
        "`save`": ["save", design, "--name", f"List of {count}"],
        "`report`, PDF": ["report", design, "-o", folder / "study.pdf", "--overwrite"],
        "`report`, workbook": ["report", design, "-o", folder / "study.xlsx", "--overwrite"],
    }


def main() -> None:
    with TemporaryDirectory() as name:
        folder = Path(name)
        db, ship = folder / "bundled.duckdb", folder / "ship.toml"
        ship.write_text(DESIGN)
        lightship(db, "init")
        commands = {(step, n): words for n in (FEW, MANY) for step, words in steps(folder, n).items()}
        commands["`estimate`", 0] = ["estimate", ship]
        rounds = [{key: lightship(db, *words) for key, words in commands.items()} for _ in range(ROUNDS)]
    costs = {
        key: [*map(statistics.median, zip(*(one[key] for one in rounds), strict=True))] for key in commands
    }
    cold_s, cold_processor_s, _ = costs["`estimate`", 0]
    print(f"A cold `estimate` takes {cold_s:.2f} s, and {cold_processor_s:.2f} s of processor time.\n")
    print(
        f"| {MANY:,} items | Time (s) | Times a cold `estimate` | The same, in processor time | "
        f"Times {FEW:,} items | Peak memory (MB) |\n|---|--:|--:|--:|--:|--:|"
    )
    for (step, count), (seconds, processor_s, peak_mb) in costs.items():
        if count == MANY:
            ratios = seconds / cold_s, processor_s / cold_processor_s, seconds / costs[step, FEW][0]
            print(f"| {step} | {seconds:.1f} | {' | '.join(f'{x:.1f}' for x in ratios)} | {peak_mb:,.0f} |")


if __name__ == "__main__":
    main()
