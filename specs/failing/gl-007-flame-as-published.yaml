# GreenLang's GL-007 flame trip is SIL 2. Its own LOPA gives 7.4e-5, which it calls SIL 3, and which is SIL 4.
# It publishes no failure rates for GL-007, so the design's figures and the modifiers' names are ASSUMED,
# as in ../gl-007.yaml.
silcheck: 1
id: GL-007-published
title: Furnace flame trip, as published
include: [../devices.yaml]
defaults: {mttr: 8 h, proof_test: {interval: 12 mo}, ccf: {score: 13}}

functions:
  - id: SIF-007-02
    target: {sil: 2}
    subsystems:
      - {id: flame, role: sensor, voting: 2oo3, channels: [[uv-scanner], [ir-scanner], [uv-scanner]]}
      - {id: agent, role: logic, channel: [agent]}
      - {id: valves, role: final, voting: 1oo2, channels: [[ball-valve], [gate-valve]]}

hazards:
  - id: EXPLOSION
    functions: [SIF-007-02]
    claims: {pfd: 7.4e-5, sil: 3}
    lopa:
      tolerable_frequency: 1e-6 /y
      causes:
        - {id: flame-out, frequency: 0.5 /y, modifiers: {firing: 0.9, ignition: 0.3},
           layers: [{id: alarm, kind: alarm, pfd: 0.1}]}
