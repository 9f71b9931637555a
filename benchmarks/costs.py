"""Where the CPU time of the full run goes, from the seconds that each cached run took."""

import sys
from pathlib import Path

import pandas as pd

from oblcore.comparison.writers.text import markdown
from oblcore.experiments import cache, manifest
from oblcore.experiments.config import load_config
from oblcore.experiments.files import cache_folder

LARGEST = 8


def timed_runs() -> pd.DataFrame:
    config, rows = load_config(), {}
    for study in config.studies:
        for row, task in manifest.protocol(manifest.load(Path("data", study))).tasks():
            path = cache.path_of(task, cache_folder())
            if not (path and (record := cache.load(path))):
                sys.exit(f"The cache lacks runs of {study}. Run: ./run snakemake --cores all {study}")
            rows[path] = study, row.experiment, row.function, row.algorithm, record["seconds"], record["evaluations"]
    return pd.DataFrame(rows.values(), columns=["study", "experiment", "function", "algorithm", "seconds", "points"])


def main() -> None:
    runs = timed_runs()
    for keys in ["study"], ["study", "experiment", "function"], ["study", "algorithm"]:
        totals = runs.groupby(keys)[["seconds", "points"]].sum().nlargest(LARGEST, "seconds")
        costs = {
            "CPU minutes": totals.seconds / 60,
            "share (%)": 100 * totals.seconds / runs.seconds.sum(),
            "µs per evaluation": 1e6 * totals.seconds / totals.points,
        }
        print(markdown(pd.DataFrame(costs)), end="\n\n")


if __name__ == "__main__":
    main()
