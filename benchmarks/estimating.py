"""Time `lightship calibrate` and `lightship estimate`: python -m benchmarks.estimating

Each figure is of whole processes, from start to exit, beside a baseline from the same run.
Needs Linux or macOS, and takes about five minutes.
"""

import statistics
from collections.abc import Callable
from pathlib import Path
from tempfile import TemporaryDirectory
from timeit import timeit

from benchmarks.loading import Cost, run, write_fleet

SIZES = (10_000, 100_000)
STARTS = 15
DESIGN = 'ship_type = "tanker"\nlpp_m = 273.5\nbeam_m = 45.3\ndepth_m = 24.0\ndraught_m = 17.7\n'


def lightship(db: Path, *arguments: object) -> Cost:
    return run("-m", "lightship", *arguments, "--db", db)


def row(
    step: str, seconds: float, baseline: str = "", ratio: float | None = None, peak_mb: float | None = None
) -> None:
    cells = [
        step,
        f"{seconds:.3g}",
        baseline,
        f"{ratio:.3g}" if ratio else "",
        f"{peak_mb:,.0f}" if peak_mb else "",
    ]
    print(f"| {' | '.join(cells)} |", flush=True)


def first_start(folder: Path, design: Path) -> None:
    databases = [folder / f"new-{number}.duckdb" for number in range(STARTS)]
    pairs = [[lightship(db, "estimate", design).elapsed_s for _ in ("first", "later")] for db in databases]
    first_s, later_s = map(statistics.median, zip(*pairs, strict=True))
    row("`estimate`, first start, creating the database", first_s, "a later start", first_s / later_s)


def bundled(folder: Path) -> None:
    db, design = folder / "bundled.duckdb", folder / "design.toml"
    design.write_text(DESIGN)
    first_start(folder, design)
    lightship(db, "init")
    imports = "import sklearn.model_selection, statsmodels.regression.linear_model"
    runs = [(run("-c", imports)[0], lightship(db, "calibrate")) for _ in range(3)]
    imports_s = statistics.median(seconds for seconds, _ in runs)
    seconds, _, peak_mb = statistics.median_low(cost for _, cost in runs)
    row(
        "`calibrate`, the bundled fleet",
        seconds,
        "importing scikit-learn and statsmodels",
        seconds / imports_s,
        peak_mb,
    )
    for step, name in (("one design", design), ("an itemised design with deadweight", "suezmax")):
        # Alternating, so that a busy moment slows both alike.
        pairs = [
            (run("-c", "import duckdb, polars")[0], lightship(db, "estimate", name)[0]) for _ in range(STARTS)
        ]
        bare_s, seconds = map(statistics.median, zip(*pairs, strict=True))
        row(f"`estimate`, {step}, cold start", seconds, "importing duckdb and polars", seconds / bare_s)


def simulated(folder: Path) -> None:
    smallest: dict[str, float] = {}
    for size in SIZES:
        db, fleet = folder / f"{size}.duckdb", folder / f"{size}.csv"
        write_fleet(size, fleet)
        lightship(db, "init", "--empty")
        lightship(db, "load", fleet)
        for command, what in ((["calibrate"], "ships"), (["estimate", str(fleet), "--json"], "designs")):
            seconds, _, peak_mb = lightship(db, *command)
            ratio = seconds / smallest[what] if what in smallest else None
            smallest.setdefault(what, seconds)
            row(
                f"`{command[0]}`, {size:,} {what}",
                seconds,
                f"{SIZES[0]:,} {what}" * bool(ratio),
                ratio,
                peak_mb,
            )


def validation() -> None:
    """Leave-sisters-out validation of the tankers' power law: from one fit, and by a refit for each group."""
    import numpy as np
    import polars as pl
    import statsmodels.api as sm
    from sklearn.linear_model import LinearRegression
    from sklearn.model_selection import LeaveOneGroupOut, cross_val_predict

    from regressions.fitting.folds import sister_groups
    from regressions.fitting.least_squares import LeastSquares
    from regressions.ship_arrays import ShipArrays
    from seeds import FLEET_CSV
    from warehouse.frames import SHIP_SCHEMA

    used = ["lightship_t", "lpp_m", "beam_m", "depth_m"]
    tankers = (
        pl.read_csv(FLEET_CSV, schema=SHIP_SCHEMA).filter(ship_type="tanker", status="built").drop_nulls(used)
    )
    logs, groups = np.log(tankers.select(used).to_numpy()), sister_groups(ShipArrays.from_frame(tankers))
    x, y = sm.add_constant(logs[:, 1:]), logs[:, 0]

    def by_statsmodels() -> np.ndarray:
        found = np.empty(len(y))
        for kept, left_out in LeaveOneGroupOut().split(x, y, groups):
            found[left_out] = sm.OLS(y[kept], x[kept]).fit().predict(x[left_out])
        return found

    def ours() -> np.ndarray:
        return LeastSquares(x, y, np.ones(len(y))).leave_sisters_out(groups)

    libraries: dict[str, Callable[[], np.ndarray]] = {
        "statsmodels": by_statsmodels,
        "scikit-learn": lambda: cross_val_predict(
            LinearRegression(), x, y, groups=groups, cv=LeaveOneGroupOut()
        ),
    }
    seconds = timeit(ours, number=500) / 500
    for name, refit in libraries.items():
        np.testing.assert_allclose(refit(), ours(), rtol=1e-6)
        refit_s = timeit(refit, number=10) / 10
        row(
            f"Validating a power law by refits in {name}",
            refit_s,
            "Lightship's, from one fit",
            refit_s / seconds,
        )


def main() -> None:
    print("| Step | Time (s) | Baseline | Times the baseline | Peak memory (MB) |\n|---|--:|---|--:|--:|")
    with TemporaryDirectory() as folder:
        bundled(Path(folder))
        simulated(Path(folder))
    validation()  # last, because it makes this process large


if __name__ == "__main__":
    main()
