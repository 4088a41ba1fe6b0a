# Format 1 as it was released. Do not edit this folder: later releases must open it as it is. All data is assumed.
silcheck: 1
id: FORMAT-1
title: One of everything
include: [../devices.yaml]
defaults:
  mttr: 8 h
  mission_time: 10 y
  proof_test: {interval: 1 y, coverage: 90%, last: 2026-06-01}
  installed: 2022-01-01
  response_time: 1 s
devices:
  valve:
    type: A
    failure_modes:
      - {mode: stuck, rate: 400 FIT, effect: dangerous}
      - {mode: closes, rate: 800 FIT, effect: safe}
  switch: {type: A, lambda_d: 300 FIT, dc: 10%, lambda_s: 600 FIT, error_factor: 3}
functions:
  - id: VOTED
    target: {sil: 2, pfd: 8e-3, spurious_trip_rate: 0.1 /y}
    claims: {sil: 2}
    demand_rate: 0.1 /y
    process_safety_time: 20 s
    subsystems:
      - id: sensors
        role: sensor
        voting: 1oo2
        ccf: {beta: 2%, beta_d: 1%}
        proof_test: {staggered: true, on_failure: test-all}
        channel: [{voting: 2oo3, channel: [transmitter], ccf: {beta: 5%}}]
        separation: {cable: separate-trays, cable_gap: 0.5 m, cabinet: separate-compartments}
      - {id: logic, role: logic, voting: 1oo2D, channel: [plc], switchover: 95%, ccf: {annex_d: {x: 40, y: 35, z: 1}}}
      - id: valves
        role: final
        channel: [solenoid, valve]
        partial_test: {interval: 3 mo, coverage: 60%}
  - id: MODELS
    target: {sil: 2}
    subsystems:
      - id: tree
        role: sensor
        ccf: {beta: 5%}
        fault_tree:
          top: blind
          gates: {blind: {or: [pair, isolated]}, pair: {at_least: 2, of: [a, b]}}
          events:
            a: {device: switch}
            b: {device: switch, interval: 6 mo, offset: 1 mo}
            isolated:
              probability: 1e-5
              source: assumed
          common_cause: [{events: [a, b]}]
      - {id: shocks, role: logic, voting: 2oo4, channel: [plc], ccf: {atwood: {rho: 0.2, lethal_ratio: 0.005}}}
      - id: chain
        role: final
        channel: [valve]
        markov:
          initial: open
          states:
            open: {effect: working}
            stuck: {effect: dangerous, after_test: open}
            seized: {effect: dangerous}
            shut: {effect: safe}
          transitions:
            - {from: open, to: stuck, rate: 360 FIT}
            - {from: open, to: seized, rate: 40 FIT}
            - {from: open, to: shut, rate: 800 FIT}
            - {from: shut, to: open, mean_time: 1 d}
  - id: BUSY
    mode: high-demand
    scope: partial
    target: {sil: 2}
    subsystems:
      - {id: relay, role: logic, rated: {pfd: 1e-4, pfh: 2e-8, sil: 3, hft: 1, proof_test_interval: 2 y}}
      - {id: pair, role: final, voting: 1oo2, channels: [[valve], [solenoid]], ccf: {score: 10}}
hazards:
  - id: RUPTURE
    functions: [VOTED]
    lopa:
      tolerable_frequency: 1e-5 /y
      causes:
        - id: blocked
          frequency: 0.1 /y
          modifiers: {present: 0.1}
          layers: [{id: alarm, kind: alarm, pfd: 0.1, time_available: 30 min}]
  - {id: SPILL, functions: [MODELS], risk_matrix: {severity: catastrophic, frequency: probable}}
lifecycle:
  last_verified: 2025-12-07
  ccf_reviewed: 2026-11-02
  records_file: records.csv
waivers:
  - rule: core/single-point
    subject: MODELS/tree
    expires: 2036-01-01
    approved_by: the site's safety authority
    reason: the isolation valve is locked open
