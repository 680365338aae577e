"""Measures `auto` on published networks of 1,000 to 60,000 vertices.

baseline PROGRAM   against another build of tsslab, which also gets four times as long
limits             the worst of ten seeds within a limit, against the best spread that was known
specialists        against the solvers of feedback vertex sets, in the time that they had
cooperation        two cooperating ranks against the better of two independent ones, at equal time
ranks              the same for 16 and 64 ranks at equal work for each, with what a rank sends

Each job has one thread. `auto`'s constants were set with these networks in view, so judge a change on others too.
"""

import argparse
import json
import math
import os
import statistics
import subprocess
import sys
import tempfile
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from pathlib import Path

import h5py
import yaml
from records_benchmark import DATA, PROGRAM, ROOT, print_row, read_table

CORES = len(os.sched_getaffinity(0))


@dataclass
class Run:
    size: int
    trace: list[tuple[float, int]]
    messages: int
    sent: int

    def seconds_to(self, size: float) -> float:
        return next((seconds for seconds, reached in self.trace if reached <= size), math.inf)


def networks(names: list[str]) -> list[dict]:
    found = []
    for group in ("weighted", "majority-medium"):
        config = yaml.safe_load((ROOT / "configs" / f"records-{group}.yaml").read_text())
        found += [network | {"coverage": config["coverage"]} for network in config["networks"]]
    return [network for network in found if not names or network["name"] in names]


def run(program: Path, network: dict, algorithms: list[dict], seeds: range, ranks: int) -> dict[str, list[Run]]:
    """The verified runs of each algorithm, by its name."""
    experiment = {"name": "search", "networks": [network], "seeds": list(seeds), "algorithms": algorithms}
    launcher = [os.environ.get("MPIEXEC", "mpirun"), "-n", str(ranks), "--bind-to", "none"] if ranks > 1 else []
    environment = os.environ | {"TSSLAB_DATA": str(DATA), "OMPI_MCA_rmaps_base_oversubscribe": "1"}
    runs: dict[str, list[Run]] = {}
    with tempfile.TemporaryDirectory() as folder:
        config, results = Path(folder, "e.yaml"), Path(folder, "r.h5")
        config.write_text(json.dumps(experiment))
        for command in (
            [*launcher, program, "run", config, "-o", results, "--threads=1"],
            [program, "verify", results],
        ):
            done = subprocess.run(command, env=environment, capture_output=True, text=True, check=False)
            if done.returncode != 0:
                sys.exit(done.stderr)
        with h5py.File(results) as file:
            table, points = file["runs"], list(zip(file["traces/seconds"][:], file["traces/size"][:], strict=True))
            for row, name in enumerate(table["algorithm"].asstr()):
                trace = points[table["trace_offset"][row] :][: table["trace_length"][row]]
                traffic = [int(table[key][row]) if key in table else 0 for key in ("messages_sent", "bytes_sent")]
                runs.setdefault(name, []).append(Run(int(table["size"][row]), trace, *traffic))
    return runs


def auto(name: str, budget: dict, **parameters: bool) -> dict:
    return {"type": "auto", "name": name, "budget": budget, **parameters}


def median_size(runs: list[Run]) -> int:
    return statistics.median_low(each.size for each in runs)


def with_range(sizes: list[int]) -> str:
    return f"{statistics.median_low(sizes)} ({min(sizes)} to {max(sizes)})"


def print_heading(*cells: str) -> None:
    print_row(list(cells))
    print_row(["---", *["---:"] * (len(cells) - 1)])


def against_baseline(options: argparse.Namespace) -> None:
    short, long = options.seconds, 4 * options.seconds
    seeds, chosen, matched = range(1, options.repeats + 1), networks(options.networks), 0
    print_heading("network", f"{short:g} s", f"baseline, {short:g} s", f"baseline, {long:g} s", "its time to our size")
    for network in chosen:
        ours = run(PROGRAM, network, [auto("short", {"seconds": short})], seeds, options.ranks)["short"]
        limits = [auto("short", {"seconds": short}), auto("long", {"seconds": long})]
        theirs = run(options.program, network, limits, seeds, options.ranks)
        needed = statistics.median_low(each.seconds_to(median_size(ours)) for each in theirs["long"])
        matched += median_size(ours) <= median_size(theirs["long"])
        sizes = [with_range([each.size for each in runs]) for runs in (ours, theirs["short"], theirs["long"])]
        print_row([network["name"], *sizes, f"{needed:.1f} s" if needed < math.inf else f"over {long:g} s"])
    print(f"\nNo larger than the baseline in a quarter of its time: {matched} of {len(chosen)}.")


def solved(file: Path, flags: str, seconds: float, seeds: int, field: str) -> list[int]:
    """That field of `tsslab solve`'s answer for each seed, in ascending order."""

    def answer(seed: int) -> int:
        budget = [f"--seconds={seconds}", f"--seed={seed}", "--threads=1", "--json"]
        done = subprocess.run([PROGRAM, "solve", file, *flags.split(), *budget], capture_output=True, check=True)
        return int(json.loads(done.stdout)[field])

    with ThreadPoolExecutor(CORES) as pool:
        return sorted(pool.map(answer, range(1, seeds + 1)))


def within_limits(_: argparse.Namespace) -> None:
    print_heading("network", "goal", "best known", "worst", "median", "best")
    for row in read_table("networks/budgets.tsv"):
        spreads = solved(DATA / "networks" / row["file"], row["options"], seconds=3, seeds=10, field="activated")
        figures = map(str, (spreads[0], statistics.median_low(spreads), spreads[-1]))
        print_row([row["file"], f"`{row['options']}`", row["best_known"], *figures])


def against_specialists(options: argparse.Namespace) -> None:
    print_heading("instance", "seconds", "rival", "`auto`")
    for row in read_table("specialists/expected.tsv"):
        file, seconds = DATA / "specialists" / row["file"], float(row["seconds"])
        sizes = solved(file, row["options"], seconds, options.repeats, field="size")
        print_row([row["file"], row["seconds"], row["rival_size"], with_range(sizes)])


def both_ways(network: dict, budget: dict, seeds: range) -> list[list[Run]]:
    """Independent and cooperating runs, with a rank for each seed."""
    ways = [auto("runs", budget), auto("runs", budget, cooperate=True)]
    return [run(PROGRAM, network, [way], seeds, len(seeds))["runs"] for way in ways]


def cooperation(options: argparse.Namespace) -> None:
    chosen, signs = networks(options.networks), []
    print_heading("network", "better of two", "two cooperating")
    for network in chosen:
        pairs = [range(2 * repeat + 1, 2 * repeat + 3) for repeat in range(options.repeats)]
        bests = [
            [min(each.size for each in runs) for runs in both_ways(network, {"seconds": options.seconds}, seeds)]
            for seeds in pairs
        ]
        alone, together = (statistics.mean(sizes) for sizes in zip(*bests, strict=True))
        signs.append((together > alone) - (together < alone))
        print_row([network["name"], f"{alone:.1f}", f"{together:.1f}"])
    print(f"\nCooperating is better on {signs.count(-1)}, equal on {signs.count(0)} and worse on {signs.count(1)}.")


def many_ranks(options: argparse.Namespace) -> None:
    print_heading("network", "ranks", "best of independent", "cooperating", "messages a rank", "kB a rank")
    for network in networks(options.networks or ["CA-HepTh", "lab-fb"]):
        for ranks in (2, 16, 64):
            ways = both_ways(network, {"iterations": options.iterations}, range(1, ranks + 1))
            messages = statistics.mean(each.messages for each in ways[1])
            kilobytes = statistics.mean(each.sent for each in ways[1]) / 1000
            bests = [str(min(each.size for each in runs)) for runs in ways]
            print_row([network["name"], str(ranks), *bests, f"{messages:.0f}", f"{kilobytes:.0f}"])


def main() -> None:
    sections = {
        "baseline": against_baseline,
        "limits": within_limits,
        "specialists": against_specialists,
        "cooperation": cooperation,
        "ranks": many_ranks,
    }
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("section", choices=sections)
    parser.add_argument("program", nargs="?", type=Path)
    parser.add_argument("--networks", nargs="+", default=[], metavar="NAME")
    parser.add_argument("--seconds", type=float, default=4)
    parser.add_argument("--iterations", type=int, default=2000)
    parser.add_argument("--repeats", type=int, default=3)
    parser.add_argument("--ranks", type=int, default=CORES, help="jobs at a time against the baseline")
    options = parser.parse_args()
    if options.section == "baseline" and options.program is None:
        parser.error("name the other build's program")
    if DATA.is_dir():
        sections[options.section](options)
    else:
        print("skipped: no published data; set TSSLAB_DATA")


if __name__ == "__main__":
    main()
