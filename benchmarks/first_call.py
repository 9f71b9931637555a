"""What a newcomer's first `minimize` costs, with no compiled kernels on disk, and what the second program pays."""

import os
import subprocess
import sys
import tempfile

METHODS = ["sogwo", "de-pob", "code", "ien-gwo", "eosso", "lshade", "cma-es"]
PROGRAM = """
import sys, time, oblcore
started = time.process_time()
oblcore.minimize(lambda x: x @ x, [(-5, 5)] * 4, method=sys.argv[1], max_evals=2000, rng=1)
print(time.process_time() - started)
"""


def cpu_seconds(method: str, kernels: str) -> float:
    environment = os.environ | {"NUMBA_CACHE_DIR": kernels}
    return float(subprocess.check_output([sys.executable, "-c", PROGRAM, method], env=environment))


if __name__ == "__main__":
    print("| CPU-seconds | first | later |\n|---|--:|--:|")
    for method in METHODS:
        with tempfile.TemporaryDirectory() as kernels:
            print(f"| `{method}` | {cpu_seconds(method, kernels):.1f} | {cpu_seconds(method, kernels):.1f} |")
