"""Runs `auto` by configs/records-*.yaml, verifies every set, and compares it with the published size.

The full protocol takes 98 minutes. `--scale` multiplies its time limits, and GROUP=SECONDS sets one group's; with
such arguments, only the groups named are run. Exits with 1 if a median is above a proven optimum or a published
size, or only equals the published size of a large network.
"""

import argparse
import csv
import os
import re
import statistics
import subprocess
import sys
import tempfile
from dataclasses import dataclass
from pathlib import Path

import h5py

ROOT = Path(__file__).resolve().parents[2]
PROGRAM = Path(os.environ.get("TSSLAB", ROOT / "build" / "tsslab"))
DATA = Path(os.environ.get("TSSLAB_DATA", ROOT.parent / "shared" / "data")).resolve()
GROUPS = ["optima", "weighted", "majority-small", "majority-medium", "majority-large"]
LIMIT = re.compile(r"(?<=^budget: \{seconds: )[\d.]+", re.MULTILINE)
SEEDS = re.compile(r"^seeds: .*", re.MULTILINE)
MUST_BEAT_ABOVE = 3000  # vertices; the records of smaller networks may be optimal
HEADINGS = {
    "optima": ["instance", "optimum"],
    "weighted": ["instance", "published"],
    "majority": ["network", "vertices", "published"],
}


@dataclass
class Reference:
    cells: list[str]
    best_known: float
    must_beat: bool


def read_table(name: str) -> list[dict[str, str]]:
    lines = [line for line in (DATA / name).read_text().splitlines() if not line.startswith("#")]
    return list(csv.DictReader(lines, delimiter="\t"))


def references() -> dict[str, Reference]:
    found = {}
    for row in read_table("instances/expected.tsv"):
        small = row["published_best_is"].startswith("optimum")
        size = row["proven_optimum" if small else "published_best"]
        found[row["instance"]] = Reference([size], float(size), not small)
    for row in read_table("networks/records.tsv"):
        vertices, record = int(row["vertices"]), int(row["published_best"])
        found[row["file"]] = Reference([f"{vertices:,}", str(record)], record, vertices > MUST_BEAT_ABOVE)
    return {file.split(".")[0]: reference for file, reference in found.items()}


def run(experiment: str, threads: int) -> dict[str, list[int]]:
    """The verified sizes for each network."""
    sizes: dict[str, list[int]] = {}
    with tempfile.TemporaryDirectory() as folder:
        config, results = Path(folder, "records.yaml"), Path(folder, "records.h5")
        config.write_text(experiment)
        for arguments in (["run", str(config), "-o", str(results), f"--threads={threads}"], ["verify", str(results)]):
            environment = {**os.environ, "TSSLAB_DATA": str(DATA)}
            subprocess.run([PROGRAM, *arguments], env=environment, stdout=sys.stderr, check=True)
        with h5py.File(results) as file:
            for network, size in zip(file["runs/network"].asstr(), file["runs/size"], strict=True):
                sizes.setdefault(network, []).append(int(size))
    return sizes


def print_row(cells: list[str]) -> None:
    print("|", " | ".join(cells), "|", flush=True)


def group_limit(text: str) -> tuple[str, float]:
    group, _, seconds = text.partition("=")
    if group not in GROUPS:
        raise argparse.ArgumentTypeError(f"the groups are {', '.join(GROUPS)}")
    return group, float(seconds)


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("limits", nargs="*", type=group_limit, metavar="GROUP=SECONDS")
    parser.add_argument("--scale", type=float, default=1)
    parser.add_argument("--threads", type=int, default=2)
    parser.add_argument("--seeds", type=int, default=3)
    options = parser.parse_args()
    if not DATA.is_dir():
        print("skipped: no published data; set TSSLAB_DATA")
        return 0

    known = references()
    heading: list[str] = []
    behind = False
    for group, asked in options.limits or [(group, None) for group in GROUPS]:
        experiment = (ROOT / "configs" / f"records-{group}.yaml").read_text()
        experiment = SEEDS.sub(f"seeds: {{from: 1, to: {options.seeds}}}", experiment)
        seconds = options.scale * (asked or float(LIMIT.findall(experiment)[0]))
        sizes = run(LIMIT.sub(f"{seconds:g}", experiment), options.threads)
        if heading != (heading := HEADINGS[group.split("-")[0]]):
            print()
            print_row([*heading, "seconds", "`auto`", "range", "change"])
            print_row(["---", *["---:"] * (len(heading) + 3)])
        for network, found in sizes.items():
            reference, median = known[network], statistics.median_low(found)
            behind |= median >= reference.best_known if reference.must_beat else median > reference.best_known
            change = f"{median / reference.best_known - 1:+.1%}"
            spread = f"{min(found)} to {max(found)}"
            print_row([network, *reference.cells, f"{seconds:g}", str(median), spread, change])
    return int(behind)


if __name__ == "__main__":
    sys.exit(main())
