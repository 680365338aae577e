# yaml-language-server: $schema=experiment.schema.json
# Table I of Smirnov, Kochemazov and Semenov, on generated networks. They are another draw than the authors', so the
# sizes differ a little. docs/reproducing-the-paper.md has the results.
name: table1
x-paper: &paper
  weights: {type: uniform, min: 1, max: 100}
  seed: 123
x-fixed: &fixed {type: fraction, value: 0.75}
# The authors' code draws the "random" share once for the whole network, and this is what it drew.
x-random: &random {type: fraction, value: 0.5261818}
networks:
  - name: ws-fixed
    generator: &ws {type: watts-strogatz, n: 50, k: 8, p: 0.5}
    thresholds: *fixed
    <<: *paper
  - name: ba-fixed
    generator: &ba {type: barabasi-albert, n: 50, m: 4}
    thresholds: *fixed
    <<: *paper
  - name: ws-random
    generator: *ws
    thresholds: *random
    <<: *paper
  - name: ba-random
    generator: *ba
    thresholds: *random
    <<: *paper
coverage: 0.75
budget: {iterations: 100_000}
seeds: {from: 1, to: 10}
algorithms:
  - type: exact
  - type: static-greedy   # the table's "greedy"
  - {type: ea, name: plain-ea, start: all}
  - {type: ea, name: hybrid, start: static-greedy}
