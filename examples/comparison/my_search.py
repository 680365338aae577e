"""A random walk over feasible sets: drops some seeds, and adds fewer or as many other vertices."""

import random

import tsslab


def search(problem: tsslab.Problem, run: tsslab.Run, drop: int) -> None:
    draw = random.Random(run.seed)
    vertices = range(problem.vertex_count)
    seeds = set(vertices)
    run.offer(seeds)
    for _ in run:
        dropped = draw.sample(sorted(seeds), min(draw.randint(1, drop), len(seeds)))
        added = draw.sample(vertices, draw.randint(0, len(dropped)))
        candidate = seeds.difference(dropped).union(added)
        if problem.spread(candidate) >= problem.required:
            seeds = candidate
            run.offer(seeds)
