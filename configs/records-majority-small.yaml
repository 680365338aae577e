# yaml-language-server: $schema=experiment.schema.json
# The networks of Doerr, Krejca and Vu (GECCO 2024) below 1,000 vertices.
# Run it with --threads 2; tests/benchmarks/records_benchmark.py compares the sizes with the published ones.
name: records-majority-small
x-published: &published
  hint: set TSSLAB_DATA to the folder that holds networks/
  directed: false
  weights: {type: constant, value: 1}
  thresholds: {type: majority}
networks:
  - name: karate
    file: ${TSSLAB_DATA:-../../shared/data}/networks/karate.mtx
    <<: *published
  - name: dolphins
    file: ${TSSLAB_DATA:-../../shared/data}/networks/dolphins.mtx
    <<: *published
  - name: football
    file: ${TSSLAB_DATA:-../../shared/data}/networks/football.gml
    <<: *published
  - name: jazz
    file: ${TSSLAB_DATA:-../../shared/data}/networks/jazz.mtx
    <<: *published
coverage: 1
budget: {seconds: 10}
seeds: {from: 1, to: 3}
algorithms:
  - type: auto
