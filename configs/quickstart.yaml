# yaml-language-server: $schema=experiment.schema.json
# The paper's algorithms and `auto` on generated networks. It needs no download and takes some seconds.
name: quickstart
networks:
  - name: small-world
    generator: {type: watts-strogatz, n: 2000, k: 10, p: 0.5}
    weights: {type: uniform, min: 1, max: 100}
    thresholds: {type: fraction, value: [0.5, 0.75]}   # a list is a sweep
    seed: 1
  - name: scale-free
    generator: {type: barabasi-albert, n: 3000, m: 4}
    weights: {type: uniform, min: 1, max: 100}
    thresholds: {type: uniform, min: 0.5, max: 1}
    seed: 1
coverage: 0.75
budget: {iterations: 10_000}
seeds: {from: 1, to: 10}
trace: {every: 100}
algorithms:
  - type: static-greedy
  - type: greedy
  - type: ea
  - {type: ea, name: plain-ea, start: all}
  - {type: fea, beta: [2.5, 3]}
  - {type: sea, delta: 0.5}
  - {type: auto, budget: {iterations: 600}}          # each of its iterations is several cascades
