# yaml-language-server: $schema=experiment.schema.json
# The paper's algorithms, brkga, auto and a Python function, each with the same number of evaluations.
name: equal-evaluations
x-weights: &weights {type: uniform, min: 1, max: 100}
networks:
  - name: small-world
    generator: {type: watts-strogatz, n: 1000, k: 10, p: 0.5}
    weights: *weights
    thresholds: {type: fraction, value: 0.6}
    seed: 1
  - name: scale-free
    generator: {type: barabasi-albert, n: 1000, m: 4}
    weights: *weights
    thresholds: {type: uniform, min: 0.5, max: 1}
    seed: 1
coverage: 0.75
budget: {evaluations: 5000}
seeds: {from: 1, to: 10}
algorithms:
  - static-greedy
  - greedy
  - ea
  - fea
  - sea
  - brkga
  - auto
  - {type: python, name: degree-exchange, file: degree_exchange.py, function: search}
