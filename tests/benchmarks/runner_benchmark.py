"""Measures `tsslab run`: what ranks gain, what a job costs the coordinator, and what ranks share.

Usage: runner_benchmark.py [ranks | loading | checkpoints | tiny | oversubscribed | coordinator | memory]...
The program is $TSSLAB, by default build/tsslab. `ranks` needs the published instances in $TSSLAB_DATA.
TSSLAB_SCALE=0.1 gives `loading` and `checkpoints` a tenth of their vertices.
"""

import contextlib
import os
import signal
import sys
import tempfile
import time
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
sys.path.insert(0, str(ROOT / "tests" / "cli"))

from conftest import Program  # noqa: E402
from sweeps import EA, NETWORK, Launch, counts, outcomes, run, wait_until, write_experiment  # noqa: E402

tsslab = Program(Path(os.environ.get("TSSLAB", ROOT / "build" / "tsslab")).resolve())
SCALE = float(os.environ.get("TSSLAB_SCALE", "1"))
TINY = {
    "networks": [{**NETWORK, "generator": {"type": "erdos-renyi", "n": 20, "m": 40}}],
    "algorithms": [EA],
    "budget": {"iterations": 10},
}


def seeds(count):
    return {"seeds": {"from": 1, "to": count}}


def megabytes(pid, file, field):
    with contextlib.suppress(OSError):
        for line in Path(f"/proc/{pid}/{file}").read_text().splitlines():
            if line.startswith(field + ":"):
                return int(line.split()[1]) * 1024 / 1e6
    return 0


def ranks(folder):
    data = Path(os.environ.get("TSSLAB_DATA", ROOT.parent / "shared" / "data")).resolve()
    if not data.is_dir():
        print("ranks: skipped; set TSSLAB_DATA")
        return
    experiment = folder / "table2.yaml"
    experiment.write_text((ROOT / "configs" / "table2-instances.yaml").read_text())
    compare_ranks("Table II", experiment, {"TSSLAB_DATA": str(data)})


def loading(folder):
    """With jobs that take less than the loading, and with jobs that take more."""
    vertices = int(10**5 * SCALE)
    network = {**NETWORK, "generator": {"type": "barabasi-albert", "n": vertices, "m": 5}, "seed": list(range(40))}
    for algorithm in ("degree-greedy", "ea"):
        (folder / algorithm).mkdir()
        keys = {"networks": [network], "algorithms": [algorithm], "budget": {"iterations": 10**4}, "seeds": [1]}
        experiment = write_experiment(folder / algorithm / "e.yaml", **keys)
        compare_ranks(f"{algorithm} on 40 networks of {vertices:,} vertices", experiment, {})


def checkpoints(folder):
    """From the warning signal to a checkpoint on disk. That is more than a save: the step under way ends first."""
    vertices = int(10**6 * SCALE)
    network = {**NETWORK, "generator": {"type": "barabasi-albert", "n": vertices, "m": 10}}
    # The iterations after which the state has its full size.
    for algorithm, iterations in {
        "ea": 1,
        "wea": 1,
        "ga": 32,
        "brkga": 46,
        "anneal": 2000,
        "swap": 2000,
        "auto": 2000,
    }.items():
        entry = {"type": algorithm} | ({} if algorithm in ("brkga", "auto") else {"start": "degree-greedy"})
        keys = {"networks": [network], "algorithms": [entry], "budget": {"iterations": 10**9}, "seeds": [1]}
        output = folder / f"{algorithm}.h5"
        options = ["--threads", 1, "--checkpoint-seconds", 10**6]
        with Launch(tsslab, write_experiment(folder / "e.yaml", **keys), output, *options) as launch:
            while not any(job["iterations"] >= iterations for job in counts(tsslab, output).get("begun", [])):
                assert launch.process.poll() is None, launch.log
                time.sleep(1)
            started = time.perf_counter()
            launch.process.send_signal(signal.SIGUSR1)
            [file] = wait_until(lambda name=algorithm: list(folder.glob(f"{name}.h5.checkpoints/*.checkpoint")))
            seconds = time.perf_counter() - started
        print(
            f"a checkpoint of {algorithm} on {vertices:,} vertices: {file.stat().st_size / 1e6:.1f} MB, "
            f"at most {seconds:.2f} s, or {seconds / 60:.2%} of a minute"
        )


def compare_ranks(title, experiment, environment):
    folder, seconds = experiment.parent, {1: [], 2: []}
    for repeat in range(2):
        for count, times in seconds.items():
            started = time.perf_counter()
            output = folder / f"{count}-{repeat}.h5"
            run(tsslab, experiment, output, "--threads", 1, ranks=count, env=environment)
            times.append(time.perf_counter() - started)
    one, two = (min(times) for times in seconds.values())
    print(f"{title}, launch to exit, best of 2: 1 rank {one:.1f} s, 2 ranks {two:.1f} s, {one / two:.2f} times")
    # The machine's own ceiling, which is below 2 if its cores share a cache or are threads of one core.
    started = time.perf_counter()
    with Launch(tsslab, experiment, folder / "a.h5", "--threads", 1, env=environment) as other:
        run(tsslab, experiment, folder / "b.h5", "--threads", 1, env=environment)
        assert other.wait() == 0
    print(f"two independent runs side by side: {2 * one / (time.perf_counter() - started):.2f} times")


def tiny(folder):
    for count in (10**5, 10**6):
        experiment, output = write_experiment(folder / "e.yaml", **TINY, **seeds(count)), folder / f"{count}.h5"
        started, memory = time.perf_counter(), 0
        with Launch(tsslab, experiment, output, "--threads", 1, ranks=2) as launch:
            pid = wait_until(lambda: launch.pid(0))
            while launch.process.poll() is None:
                memory = max(memory, megabytes(pid, "status", "VmHWM"))
                time.sleep(0.02)
        seconds = time.perf_counter() - started
        assert counts(tsslab, output)["done"] == count
        size = output.stat().st_size / 1e6
        print(
            f"{count:,} tiny jobs, 2 ranks: {seconds:.1f} s, file {size:.1f} MB, rank 0's peak memory {memory:.0f} MB"
        )


def oversubscribed(folder):
    experiment = write_experiment(folder / "e.yaml", **seeds(2000))
    run(tsslab, experiment, folder / "1.h5", "--threads", 1)
    started = time.perf_counter()
    run(tsslab, experiment, folder / "64.h5", ranks=64)
    seconds = time.perf_counter() - started
    assert outcomes(folder / "64.h5") == outcomes(folder / "1.h5")
    print(
        f"2,001 jobs on 64 ranks and {len(os.sched_getaffinity(0))} cores: {seconds:.1f} s, same results as on 1 rank"
    )


def coordinator(folder):
    """The CPU time of rank 0's main thread, its polling included, for each job that is finished meanwhile."""
    large = {**NETWORK, "generator": {"type": "erdos-renyi", "n": 3000, "m": 3000}}
    single = {"networks": [large], "algorithms": [{"type": "ea", "start": "all"}], "budget": {"seconds": 0.03}}
    for name, keys, count in (("a job sent alone", single | seeds(10**5), 16), ("a tiny job", TINY | seeds(10**6), 2)):
        output = folder / f"{count}.h5"
        with Launch(tsslab, write_experiment(folder / "e.yaml", **keys), output, "--threads", 1, ranks=count) as launch:
            wait_until(lambda: "jobs done" in launch.log, pause=0.1)
            pid, samples = launch.pid(0), []
            for pause in (2, 0):
                os.kill(pid, signal.SIGSTOP)
                nanoseconds = int(Path(f"/proc/{pid}/task/{pid}/schedstat").read_text().split()[0])
                samples.append((nanoseconds, counts(tsslab, output)["done"]))
                os.kill(pid, signal.SIGCONT)
                time.sleep(pause)
        (cpu_before, before), (cpu_after, after) = samples
        print(
            f"coordinator, {name}: {(cpu_after - cpu_before) / 1e3 / (after - before):.1f} µs ({after - before} jobs)"
        )


def memory(folder):
    """Proportional set size, summed over the ranks, on 1,000,000 vertices and 20,000,000 arcs."""
    network = {**NETWORK, "generator": {"type": "barabasi-albert", "n": 10**6, "m": 10}}
    keys = {"networks": [network], "algorithms": [EA], "budget": {"seconds": 600}}
    figures = {}
    for count in (1, 4):
        output = folder / f"{count}.h5"
        with Launch(tsslab, write_experiment(folder / "e.yaml", **keys), output, "--threads", 1, ranks=count) as launch:
            peak, working, end = 0, 0, None
            # Long enough for each rank's search to be past its start.
            while end is None or time.monotonic() < end:
                assert launch.process.poll() is None, launch.log
                total = sum(megabytes(launch.pid(rank), "smaps_rollup", "Pss") for rank in range(count))
                peak = max(peak, total)
                if "jobs done" in launch.log:
                    working, end = max(working, total), end or time.monotonic() + 5 * count
                time.sleep(0.1)
        figures[count] = working, peak
    for index, phase in enumerate(("while the jobs run", "at the peak, loading included")):
        one, four = figures[1][index], figures[4][index]
        print(f"memory {phase}: 1 rank {one:.0f} MB, 4 ranks {four:.0f} MB, {four / one:.2f} times")


PARTS = {part.__name__: part for part in (ranks, loading, checkpoints, tiny, oversubscribed, coordinator, memory)}

if __name__ == "__main__":
    if not set(sys.argv[1:]) <= set(PARTS):
        sys.exit(__doc__)
    for name in sys.argv[1:] or PARTS:
        with tempfile.TemporaryDirectory() as scratch:
            PARTS[name](Path(scratch))
