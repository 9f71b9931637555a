"""How the verdicts on the printed numbers and claims move with the seed.

snakemake --cores all ien_gwo --config seed=7
python benchmarks/seed_changes.py results/seed-7
"""

import sys
from pathlib import Path

import pandas as pd

from oblcore.comparison.writers.text import markdown
from oblcore.replication import explanations

if __name__ == "__main__":
    rows = {}
    for path in sorted(Path(sys.argv[1]).glob("data/*/comparison.csv")):
        folders = Path("data", path.parent.name), path.parent
        first, second = (explanations.standing(pd.read_csv(each / "comparison.csv")) for each in folders)
        claims = [pd.read_csv(each / "claims.csv").verdict for each in folders]
        counted = first != explanations.ASIDE
        shares = [f"{(each[counted] == 'reproduced').mean():.0%}" for each in (first, second)]
        rows[f"`{path.parent.name}`"] = {
            "reproduced, by seed": " and ".join(shares),
            "numbers that change their label": f"{(first != second)[counted].mean():.0%}",
            "claims that change their verdict": f"{(claims[0] != claims[1]).sum()} of {len(claims[0])}",
        }
    print(markdown(pd.DataFrame(rows).T.rename_axis("study")))
