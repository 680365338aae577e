#!/usr/bin/env python3
"""Stands for somebody else's solver. It knows nothing of tsslab, and follows the convention of the PACE challenge:
it reads a graph on its standard input, searches until SIGTERM, and then prints a vertex on each line, counted from 1.

The format holds no thresholds, so it assumes majority. Its method is a greedy by noisy degrees, restarted.
"""

import argparse
import random
import signal
import sys
import threading


def greedy(out: list[list[int]], thresholds: list[int], need: int, draw: random.Random) -> list[int]:
    lacking, active, seeds = list(thresholds), set(), []
    for seed in sorted(range(len(out)), key=lambda v: -len(out[v]) * draw.uniform(1, 2)):
        if len(active) >= need:
            break
        if seed in active:
            continue
        seeds.append(seed)
        active.add(seed)
        queue = [seed]
        while queue:
            for target in out[queue.pop()]:
                lacking[target] -= 1
                if lacking[target] == 0 and target not in active:
                    active.add(target)
                    queue.append(target)
    return seeds


def main() -> None:
    ended = threading.Event()
    signal.signal(signal.SIGTERM, lambda *_: ended.set())
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--need", type=int, required=True, help="vertices to activate")
    parser.add_argument("--seed", type=int, default=1)
    options = parser.parse_args()

    count = int(sys.stdin.readline().split()[0])
    out = [[int(word) - 1 for word in sys.stdin.readline().split()] for _ in range(count)]
    in_degrees = [0] * count
    for targets in out:
        for target in targets:
            in_degrees[target] += 1
    thresholds = [(degree + 1) // 2 for degree in in_degrees]

    draw = random.Random(options.seed)
    best = greedy(out, thresholds, options.need, draw)
    while not ended.is_set():
        best = min(best, greedy(out, thresholds, options.need, draw), key=len)
    for vertex in best:
        print(vertex + 1)


if __name__ == "__main__":
    main()
