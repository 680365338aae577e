"""Gives the CPU time of `tsslab.load` and `tsslab-report` on made-up files, with and without the figures.

Usage: report_benchmark.py [NETWORKSxALGORITHMSxSEEDS]...
"""

import multiprocessing
import os
import subprocess
import sys
import tempfile
from pathlib import Path

ANALYSIS = Path(__file__).resolve().parents[2] / "analysis"
SHAPES = ["4x8x20", "10x10x1000", "100x50x20", "200x10x50"]
TRACE_POINTS = 100
LOAD = "import sys, time, tsslab; t, load = time.process_time, tsslab.load; s = t(); load(sys.argv[1]); print(t() - s)"


def write(path, networks, algorithms, seeds):
    sys.path.insert(0, str(ANALYSIS / "tests"))
    import numpy as np
    from synthetic import Cell, write_results

    random = np.random.default_rng(1)
    swept = {f"fea(beta={2 + number})": {"beta": 2 + number} for number in range(algorithms)}
    cells = [
        Cell(f"net{network}", label, random.binomial(200, 0.5 + number / 1000, seeds).tolist(), start=400)
        for network in range(networks)
        for number, label in enumerate(swept)
    ]
    write_results(path, cells, swept=swept, fixed_strings=True, points=TRACE_POINTS)


def measure(*arguments):
    """The output, CPU seconds and peak megabytes of a Python command."""
    environment = {**os.environ, "PYTHONPATH": str(ANALYSIS)}
    with subprocess.Popen([sys.executable, *arguments], env=environment, stdout=subprocess.PIPE, text=True) as child:
        output = child.stdout.read()
        _, status, usage = os.wait4(child.pid, 0)
    if status:
        sys.exit(f"{arguments} failed")
    return output, usage.ru_utime + usage.ru_stime, usage.ru_maxrss / 1024


def main():
    rows = []
    for shape in sys.argv[1:] or SHAPES:
        with tempfile.TemporaryDirectory() as folder:
            path, report = Path(folder, "results.h5"), Path(folder, "report")
            # In a process of its own, since children inherit their parent's peak memory.
            writer = multiprocessing.Process(target=write, args=(path, *map(int, shape.split("x"))))
            writer.start()
            writer.join()
            load_seconds = float(measure("-c", LOAD, path)[0])
            _, cpu, megabytes = measure("-m", "tsslab", path, "-o", report)
            figures = len(list(report.glob("figures/*.png")))
            quick = measure("-m", "tsslab", path, "-o", report, "--tables-only")[1]
        whole = f"{cpu:.0f} s | {megabytes:.0f} MB | {figures}"
        rows.append(f"| {shape} | {load_seconds:.2f} s | {whole} | {quick:.1f} s | {cpu / quick:.1f} |")
    print("| networks x algorithms x seeds | load | report | its peak memory | figures | `--tables-only` | gain |")
    print("| --- | ---: | ---: | ---: | ---: | ---: | ---: |", *rows, sep="\n")


if __name__ == "__main__":
    main()
