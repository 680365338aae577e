"""Tunes the exponent of the fast (1+1)-EA with Optuna, and tries the winner on networks that the tuning never saw.

pip install . optuna networkx
python examples/tuning/tune.py [TRIALS]
"""

import statistics
import sys

import networkx as nx
import optuna
import tsslab


def problems(seeds: range) -> list[tsslab.Problem]:
    options = {"coverage": 0.75, "weights": "uniform:1:100", "thresholds": "uniform:0.5:1"}
    return [tsslab.Problem(nx.barabasi_albert_graph(300, 4, seed), instance_seed=seed, **options) for seed in seeds]


def mean_size(problems: list[tsslab.Problem], **parameters: float) -> float:
    """The budget is in evaluations, so that a trial has the same result on any machine."""
    return statistics.mean(
        tsslab.solve(problem, "fea", evaluations=5000, seed=seed, threads=1, **parameters).size
        for problem in problems
        for seed in (1, 2, 3)
    )


def main(trials: int = 20) -> None:
    training, unseen = problems(range(4)), problems(range(4, 8))
    optuna.logging.set_verbosity(optuna.logging.WARNING)
    study = optuna.create_study(direction="minimize", sampler=optuna.samplers.TPESampler(seed=1))
    study.optimize(lambda trial: mean_size(training, beta=trial.suggest_float("beta", 1.1, 6, log=True)), trials)
    print(f"best beta: {study.best_params['beta']:.2f}, with a mean size of {study.best_value:.1f}")
    print(
        f"on unseen networks: {mean_size(unseen, **study.best_params):.1f}; the default gives {mean_size(unseen):.1f}"
    )


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
