# yaml-language-server: $schema=experiment.schema.json
# The large weighted instances of Smirnov, Kochemazov and Semenov and of their group.
# Run it with --threads 2; tests/benchmarks/records_benchmark.py compares the sizes with the published ones.
name: records-weighted
x-published: &published
  hint: set TSSLAB_DATA to the folder that holds instances/
networks:
  - name: table2-fb
    file: ${TSSLAB_DATA:-../../shared/data}/instances/table2-fb.dltm.gz
    <<: *published
  - name: table2-wiki
    file: ${TSSLAB_DATA:-../../shared/data}/instances/table2-wiki.dltm.gz
    <<: *published
  - name: table2-ws
    file: ${TSSLAB_DATA:-../../shared/data}/instances/table2-ws.dltm.gz
    <<: *published
  - name: table2-ba
    file: ${TSSLAB_DATA:-../../shared/data}/instances/table2-ba.dltm.gz
    <<: *published
  - name: lab-wiki
    file: ${TSSLAB_DATA:-../../shared/data}/instances/lab-wiki.dltm.gz
    <<: *published
  - name: lab-grqc
    file: ${TSSLAB_DATA:-../../shared/data}/instances/lab-grqc.dltm.gz
    <<: *published
  - name: lab-fb
    file: ${TSSLAB_DATA:-../../shared/data}/instances/lab-fb.dltm.gz
    <<: *published
  - name: lab-gnutella08
    file: ${TSSLAB_DATA:-../../shared/data}/instances/lab-gnutella08.dltm.gz
    <<: *published
coverage: 0.75
budget: {seconds: 30}
seeds: {from: 1, to: 3}
algorithms:
  - type: auto
