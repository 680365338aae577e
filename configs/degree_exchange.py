"""The Python algorithm of equal-evaluations.yaml: a local search that favours vertices of high out-degree."""

import random
from bisect import bisect_left
from itertools import accumulate

import tsslab


def search(problem: tsslab.Problem, run: tsslab.Run) -> None:
    draw, vertices = random.Random(run.seed), range(problem.vertex_count)
    degrees = (problem.arc_offsets[1:] - problem.arc_offsets[:-1]).tolist()
    by_degree = sorted(vertices, key=lambda vertex: -degrees[vertex])
    # The shortest feasible prefix. Each call of spread() counts as an evaluation.
    size = bisect_left(vertices, True, key=lambda count: problem.spread(by_degree[:count]) >= problem.required)
    seeds = by_degree[:size]
    run.offer(seeds)
    weights = list(accumulate(degree + 1 for degree in degrees))
    for _ in run:
        # Drops a seed, and half of the time takes another vertex for it.
        candidate = draw.sample(seeds, max(len(seeds) - 1, 0))
        if draw.random() < 0.5:
            candidate = sorted({*candidate, *draw.choices(vertices, cum_weights=weights)})
        if problem.spread(candidate) >= problem.required:
            seeds = candidate
            run.offer(seeds)
