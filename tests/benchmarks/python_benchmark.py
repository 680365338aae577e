"""Times the Python interface, on facebook_combined and CA-CondMat with majority thresholds.

    cmake --build build --target tsslab spreads_benchmark
    pip install cynetdiff
    build/tsslab-python tests/benchmarks/python_benchmark.py [cascades] [gains] [matrix] [start]

TSSLAB names the program (default build/tsslab), and TSSLAB_DATA the published data (default ../shared/data).
TSSLAB_EARLIER names another tsslab for `start` to compare with.
"""

import array
import json
import os
import random
import resource
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import numpy as np
import tsslab

ROOT = Path(__file__).resolve().parents[2]
PROGRAM = Path(os.environ.get("TSSLAB", ROOT / "build" / "tsslab")).resolve()
NETWORK = Path(os.environ.get("TSSLAB_DATA", ROOT.parent / "shared/data")).resolve() / "networks/facebook_combined.txt"
SETS = 160


def best_rate(count, work):
    """For each second of processor time."""
    seconds = []
    for _ in range(5):
        start = time.process_time()
        work()
        seconds.append(time.process_time() - start)
    return count / min(seconds)


def cynetdiff_spreads(problem, sets):
    """With their rate. cynetdiff forgets the thresholds with each set; giving them again is not timed."""
    from cynetdiff.models import LinearThresholdModel

    starts, targets = (
        array.array("I", problem.arc_offsets[:-1].tolist()),
        array.array("I", problem.arc_targets.tolist()),
    )
    model = LinearThresholdModel(starts, targets, influence=array.array("f", problem.arc_weights.tolist()))
    thresholds = array.array("f", problem.thresholds.clip(1).tolist())  # whole numbers, which floats add exactly
    spreads, seconds = [], np.zeros((2, len(sets)))
    for run in range(len(seconds)):
        spreads.clear()
        for i, seeds in enumerate(sets):
            start = time.process_time()
            model.set_seeds(seeds)
            model.reset_model()
            paused = time.process_time()
            model._assign_thresholds(thresholds)
            resumed = time.process_time()
            model.advance_until_completion()
            spreads.append(model.get_num_activated_nodes())
            seconds[run, i] = time.process_time() - resumed + paused - start
    return spreads, len(sets) / seconds.sum(1).min()


def cascade_row(name, problem, matrix, folder):
    sets = [np.flatnonzero(row).tolist() for row in matrix]
    theirs, their_rate = cynetdiff_spreads(problem, sets)
    matrix.tofile(folder / "sets")
    printed = subprocess.check_output([PROGRAM.parent / "tests/spreads_benchmark", NETWORK, folder / "sets"]).split()
    assert theirs == [problem.spread(seeds) for seeds in sets] == problem.spreads(matrix).tolist()
    assert sum(theirs) == int(printed[0])
    alone = best_rate(len(sets), lambda: [problem.spread(seeds) for seeds in sets])
    together = best_rate(len(sets), lambda: problem.spreads(matrix))
    print(
        f"| {name} | {np.mean(theirs):,.0f} | {their_rate:,.0f} | {alone:,.0f} | {alone / their_rate:.1f} "
        f"| {together:,.0f} | {together / float(printed[2]):.0%} | {together / float(printed[1]):.0%} |"
    )


def cascades(folder):
    print("\n## Sets for each second of processor time\n")
    print("| sets | mean spread | cynetdiff | `spread` | gain | `spreads` | of that in C++ | of C++ on lists |")
    print("| --- " * 8 + "|")
    problem = tsslab.Problem(NETWORK)
    draw = np.random.default_rng(1)
    for share in (0.01, 0.1, 0.3):
        cascade_row(f"{share:.0%} of the vertices", problem, draw.random((SETS, problem.vertex_count)) < share, folder)
    near = np.zeros((SETS, problem.vertex_count), bool)
    found = tsslab.solve(problem, "greedy").vertices
    near[:, found] = True
    near[np.arange(SETS), draw.choice(found, SETS)] = False
    cascade_row("`greedy`'s, less one seed", problem, near, folder)


def gains(_):
    print("\n## Gains of 1,000 inactive vertices on CA-CondMat, in milliseconds of processor time\n")
    print("| seeds | spread | a `spread` for each | `gains` | ratio | with making the state | evaluations |")
    print("| --- " * 7 + "|")
    problem = tsslab.Problem(NETWORK.with_name("CA-CondMat.txt.gz"))
    hubs = np.argsort(-np.diff(problem.arc_offsets), kind="stable").tolist()
    for count in (0, 10, 100, 500, 1000, 2000):
        gains_row(problem, hubs[:count])


def gains_row(problem, seeds):
    state = problem.cascade(seeds)
    asked = np.random.default_rng(1).choice(np.flatnonzero(~state.active), 1000, replace=False).tolist()
    before = problem.evaluations
    gained = state.gains(asked)
    counted = problem.evaluations - before
    assert (state.spread + gained).tolist() == [problem.spread([*seeds, v]) for v in asked]
    plain = 1000 / best_rate(1, lambda: [problem.spread([*seeds, v]) for v in asked])
    kept = 1000 / best_rate(1, lambda: state.gains(asked))
    made = 1000 / best_rate(1, lambda: problem.cascade(seeds).gains(asked))
    print(
        f"| {len(seeds):,} hubs | {state.spread:,} | {plain:.1f} | {kept:.3f} | {plain / kept:,.0f} "
        f"| {plain / made:,.0f} | {counted} |"
    )


def search(problem, run, drop):
    draw, best = random.Random(run.seed), list(range(problem.vertex_count))
    for _ in run:
        fewer = draw.sample(best, len(best) - drop)
        if problem.spread(fewer) >= problem.required:
            best = fewer
            run.offer(best)
    return best


def matrix(folder, budgets=(1000, 10_000)):
    print("\n## Iterations for each second of a Python algorithm, at best of three\n")
    print("| iterations | improvements | `tsslab.solve` | in the matrix | ratio |\n" + "| --- " * 5 + "|")
    problem = tsslab.Problem(NETWORK, coverage=0.75)
    for iterations in budgets:
        entry = {"type": "python", "name": "mine", "file": str(Path(__file__).resolve()), "function": "search"}
        entry |= {"parameters": {"drop": 2}, "budget": {"iterations": iterations}}
        experiment = {"networks": [{"file": str(NETWORK), "coverage": 0.75}], "algorithms": [entry], "seeds": [1]}
        (folder / "e.yaml").write_text(json.dumps(experiment))
        plain = in_matrix = 0
        for run in range(3):
            answer = tsslab.solve(problem, search, drop=2, iterations=iterations)
            output = folder / f"{iterations}-{run}.h5"
            command = [PROGRAM, "run", folder / "e.yaml", "-o", output, "--threads", "1"]
            subprocess.run(command, env=os.environ | {"TSSLAB_PYTHON": sys.executable}, capture_output=True, check=True)
            stored = tsslab.load(output).runs.iloc[0]
            assert (stored["size"], stored["iterations"]) == (answer.size, iterations)
            plain, in_matrix = max(plain, iterations / answer.seconds), max(in_matrix, iterations / stored["seconds"])
        improvements = len(answer.trace) - 1
        print(f"| {iterations:,} | {improvements:,} | {plain:,.0f} | {in_matrix:,.0f} | {in_matrix / plain:.0%} |")


def seconds_of_launch(program, folder, jobs):
    """By the clock, and of processor time in all its processes."""
    entry = {"type": "python", "file": "idle.py", "budget": {"iterations": 1}}
    network = {"generator": {"type": "barabasi-albert", "n": 50, "m": 2}}
    (folder / "idle.py").write_text("def search(problem, run):\n    return range(problem.vertex_count)\n")
    experiment = {"networks": [network], "algorithms": [entry], "seeds": {"from": 1, "to": jobs}}
    (folder / "e.yaml").write_text(json.dumps(experiment))
    (folder / "r.h5").unlink(missing_ok=True)

    def now():
        usage = resource.getrusage(resource.RUSAGE_CHILDREN)
        return np.array([time.perf_counter(), usage.ru_utime + usage.ru_stime])

    before = now()
    command = [program, "run", folder / "e.yaml", "-o", folder / "r.h5", "--threads", "1"]
    environment = os.environ | {"TSSLAB_PYTHON": sys.executable, "PYTHONPATH": ""}
    subprocess.run(command, env=environment, capture_output=True, check=True)
    return now() - before


def start(folder, jobs=40):
    print(f"\n## Milliseconds for a Python job that does nothing, in a launch of {jobs}, at best of three\n")
    print("| program | by the clock | of processor time | a launch of one job, by the clock |\n" + "| --- " * 4 + "|")
    programs = [PROGRAM, *filter(None, [os.environ.get("TSSLAB_EARLIER")])]
    rounds = [[[seconds_of_launch(each, folder, count) for count in (jobs, 1)] for each in programs] for _ in range(3)]
    for program, (many, one) in zip(programs, 1000 * np.min(rounds, axis=0), strict=True):
        print(f"| {program} | {many[0] / jobs:.1f} | {many[1] / jobs:.1f} | {one[0]:.0f} |")


if __name__ == "__main__":
    if not NETWORK.exists():
        sys.exit(f"Skipped: {NETWORK} is missing; set TSSLAB_DATA.")
    for section in sys.argv[1:] or ["cascades", "gains", "matrix", "start"]:
        with tempfile.TemporaryDirectory() as scratch:
            {"cascades": cascades, "gains": gains, "matrix": matrix, "start": start}[section](Path(scratch))
