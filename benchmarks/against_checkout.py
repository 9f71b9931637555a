"""Times DE, CODE and DE-POB here and in another checkout, in turn, and checks that the runs are the same to the bit.

git worktree add ../other COMMIT
./run python benchmarks/against_checkout.py ../other
"""

import argparse
import hashlib
import itertools
import json
import os
import statistics
import subprocess
import sys
import time
from pathlib import Path

METHODS = ["de", "code", "de-pob"]
SIZES = [12, 25, 50]
# Two cheap functions, and CEC-2017's four kinds: unimodal, multimodal, hybrid and composition.
PROBLEMS = ["classic/F1", "classic/F9", "cec2017/F1", "cec2017/F5", "cec2017/F15", "cec2017/F21"]
DIM = 30
EVALUATIONS = 10_000


def serve() -> None:
    """Answer each line of input, a case, with the CPU-seconds of its run and a digest of the result."""
    import oblcore

    problems = {name: oblcore.problem(name, DIM) for name in PROBLEMS}
    print(json.dumps(oblcore.__file__), flush=True)
    for line in sys.stdin:
        method, size, name, seed = json.loads(line)
        started = time.process_time()
        result = oblcore.minimize(problems[name], method=method, pop_size=size, max_evals=EVALUATIONS, rng=seed)
        seconds = time.process_time() - started
        whole = repr((result.x.tolist(), result.history.tolist(), result.history_nfev.tolist(), result.notes))
        print(json.dumps([seconds, hashlib.sha256(whole.encode()).hexdigest()]), flush=True)


class Checkout:
    """A process that has imported one checkout's oblcore."""

    def __init__(self, root: Path) -> None:
        environment = os.environ | {"PYTHONPATH": str(root), "OPENBLAS_NUM_THREADS": "1"}
        command = [sys.executable, __file__, "--serve", str(root)]
        self.process = subprocess.Popen(
            command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True, env=environment
        )
        imported = Path(json.loads(self.process.stdout.readline()))
        if imported.parents[1] != root:
            sys.exit(f"{root} is not a checkout of oblcore: Python imported {imported}.")

    def run(self, case: tuple[str, int, str], seed: int) -> tuple[float, str]:
        print(json.dumps([*case, seed]), file=self.process.stdin, flush=True)
        return json.loads(self.process.stdout.readline())


def speed_up(here: Checkout, other: Checkout, case: tuple[str, int, str], repeats: int) -> float:
    """The median ratio of times within pairs of runs. The first pair compiles, and does not count."""
    ratios = []
    for seed in range(1 + repeats):
        order = (here, other) if seed % 2 else (other, here)
        seconds = {}
        digests = set()
        for checkout in order:
            seconds[checkout], digest = checkout.run(case, seed)
            digests.add(digest)
        if len(digests) > 1:
            sys.exit(f"The runs of {case} with seed {seed} differ.")
        ratios.append(seconds[other] / seconds[here])
    return statistics.median(ratios[1:])


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("other", type=Path, help="the folder of the other checkout")
    parser.add_argument("--repeats", type=int, default=15, help="pairs of runs for each case")
    parser.add_argument("--serve", action="store_true", help=argparse.SUPPRESS)
    arguments = parser.parse_args()
    if arguments.serve:
        return serve()
    if hasattr(os, "sched_setaffinity"):  # both on one core, since cores differ in their load
        os.sched_setaffinity(0, {max(os.sched_getaffinity(0))})
    here = Checkout(Path(__file__).resolve().parents[1])
    other = Checkout(arguments.other.resolve())

    print("How many times as fast this checkout is:\n")
    print("| method | population |", " | ".join(PROBLEMS), "| geometric mean |")
    print("|---|" + "--:|" * (len(PROBLEMS) + 2))
    for method, size in itertools.product(METHODS, SIZES):
        ratios = [speed_up(here, other, (method, size, name), arguments.repeats) for name in PROBLEMS]
        cells = [f"{ratio:.2f}" for ratio in [*ratios, statistics.geometric_mean(ratios)]]
        print(f"| {method} | {size} |", " | ".join(cells), "|", flush=True)
    print("\nEvery run was the same to the last bit.")


if __name__ == "__main__":
    main()
