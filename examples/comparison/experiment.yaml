# tsslab's own solver, a Python function and an outside program, with a second for each run:
#   mpirun -n 2 tsslab run experiment.yaml -o comparison.h5
#   tsslab verify comparison.h5
#   tsslab-report comparison.h5 -o report --baseline auto
name: comparison
networks:
  - name: ws
    generator: {type: watts-strogatz, n: 200, k: 6, p: 0.3}
    thresholds: majority
coverage: 0.75
budget: {seconds: 1}
seeds: {from: 1, to: 5}
algorithms:
  - auto
  - {type: python, name: mine, file: my_search.py, function: search, parameters: {drop: 2}}
  - type: external
    name: rival
    command: ./rival.py --need {required} --seed {seed}
    input: pace
    output: column
