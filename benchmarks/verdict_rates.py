"""The error rates of the verdict rule that docs/verdicts.md gives."""

from oblcore.comparison.writers.text import markdown
from oblcore.replication import calibration

if __name__ == "__main__":
    print(markdown(calibration.simulated(200).round(1)), end="\n\n")
    print(markdown(calibration.on_own_runs(sets=2, dim=30, max_evals=10_000).round(1)))
