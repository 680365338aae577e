# yaml-language-server: $schema=experiment.schema.json
# The small instances of Smirnov, Kochemazov and Semenov, whose optima are proven.
# Run it with --threads 2; tests/benchmarks/records_benchmark.py compares the sizes with the published ones.
name: records-optima
x-published: &published
  hint: set TSSLAB_DATA to the folder that holds instances/
networks:
  - name: table1-ws-fixed
    file: ${TSSLAB_DATA:-../../shared/data}/instances/table1-ws-fixed.dltm
    <<: *published
  - name: table1-ba-fixed
    file: ${TSSLAB_DATA:-../../shared/data}/instances/table1-ba-fixed.dltm
    <<: *published
  - name: table1-ws-random
    file: ${TSSLAB_DATA:-../../shared/data}/instances/table1-ws-random.dltm
    <<: *published
  - name: table1-ba-random
    file: ${TSSLAB_DATA:-../../shared/data}/instances/table1-ba-random.dltm
    <<: *published
  - name: lab-ws40
    file: ${TSSLAB_DATA:-../../shared/data}/instances/lab-ws40.dltm
    <<: *published
  - name: lab-ba50
    file: ${TSSLAB_DATA:-../../shared/data}/instances/lab-ba50.dltm
    activate: 37   # the authors' exact runs round 37.5 down
    <<: *published
coverage: 0.75
budget: {seconds: 1}
seeds: {from: 1, to: 3}
algorithms:
  - type: auto
