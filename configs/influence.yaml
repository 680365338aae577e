# yaml-language-server: $schema=experiment.schema.json
# Influence maximisation: how many vertices k seeds activate. The report draws the spread against k.
name: influence
networks:
  - name: ba
    generator: {type: barabasi-albert, n: 500, m: 3}
    weights: {type: uniform, min: 1, max: 100}
    thresholds: {type: fraction, value: 0.7}
    seed: 1
max_seeds: {from: 5, to: 80, factor: 2}
budget: {iterations: 2000}
seeds: {from: 1, to: 6}
algorithms: [degree-greedy, greedy, ea, wea, auto]
