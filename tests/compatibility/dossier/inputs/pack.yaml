silcheck_pack: 1
name: site
version: "1"
documents: {SITE-1: An assumed site standard}
extends: [iec61511]
tighten: {iec61511/proof-test-coverage: {severity: error}}
rules:
  - id: tests
    title: Final elements are tested often enough.
    scope: subsystem
    when: role == "final" && !rated
    limit: {1: 2 y, 2: 1 y, 3: 3 mo}
    require: proof_test.interval <= limit || "partial_test.interval" in known
    remedy: test it every {limit}
    cites: {document: SITE-1, clause: "4.2"}
