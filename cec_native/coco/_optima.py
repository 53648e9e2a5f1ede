"""A script that prints the optimal points of one dimension as JSON.

cocoex gives an optimal point only by writing it to a file in the working directory, and its logs
round the optimal value by up to half the final target. So this has a process of its own, which
can change directory without disturbing anyone's threads.
"""

import json
import os
import sys
import tempfile
from pathlib import Path


def main(suite: str, dim: str) -> None:
    import cocoex

    optima = {}
    written = Path("._bbob_problem_best_parameter.txt")
    with tempfile.TemporaryDirectory() as folder:
        os.chdir(folder)
        for problem in cocoex.Suite(suite, "", f"dimensions: {dim}"):
            problem._best_parameter("print")
            text = written.read_text()
            written.unlink()  # Some file systems wait for the disk when a file is overwritten.
            optima[f"{problem.id_function}/{problem.id_instance}"] = list(map(float, text.split()))
        os.chdir(Path(folder).parent)  # Windows cannot remove the working directory.
    print(json.dumps(optima))


if __name__ == "__main__":
    main(*sys.argv[1:])
