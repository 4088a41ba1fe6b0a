# yaml-language-server: $schema=../schemas/spec.schema.json
#
# The case study of NIOSH IC 9480 section 9, from its hazards to a verified design: the hard-wired stop of Example 9,
# for which it gives 5.29e-4, with no common cause and a perfect test.
silcheck: 1
id: NIOSH-9
title: Continuous miner, hard-wired emergency stop with two switches
standard: mining
rulesets: [iec61511]             # for response time, spurious trips and the requirements specification
include: [niosh-devices.yaml]

defaults:
  mttr: 4 h
  proof_test: {interval: 12 mo, coverage: 99%}   # CHANGED from a perfect test
  mission_time: 10 y             # ASSUMED
  route: 1H                      # as NIOSH judges it

hazards:
  - id: H1
    title: Loss of machine control
    found_by: hazop
    deviation: the data on the PLC's tram control line
    guide_word: no
    causes: [the PLC fails, a severed wire, a failed connector]
    controls: [a watchdog on the PLC, the emergency stop]
    status: monitor              # ASSUMED, as is H2's
    risk_matrix: {severity: catastrophic, frequency: probable}
    claims: {sil: 3}
    functions: [E-STOP]
  - id: H2
    title: Unexpected machine movement
    found_by: hazop
    deviation: the data on the PLC's tram control line
    guide_word: more
    causes: [corrupted data]
    controls: [error checking, the emergency stop]
    status: monitor
    risk_matrix: {severity: catastrophic, frequency: probable}
    lopa:                        # Example 2, for the same hazard
      tolerable_frequency: 0.0003 /y
      causes: [{id: fatal-movement, frequency: 0.4 /y}]
    claims: {sil: 3, pfd: 7.5e-4}
    functions: [E-STOP]

functions:
  - id: E-STOP
    title: Emergency stop
    notes: The figures cover the hardware alone, not the miner who must press the button.
    target: {sil: 3, mttfs: 1 y}
    claims: {sil: 3}
    trigger: the button is pushed in
    safe_state: the machine is de-energised
    trip_direction: de-energise
    reset: by hand
    bypasses: none               # ASSUMED
    demand_rate: 1 /y
    response_time: 500 ms
    process_safety_time: 1 s     # ASSUMED, as are the subsystems' times
    subsystems:
      - id: switches
        role: sensor
        voting: 1oo2
        channel: [stop-switch]
        ccf: {beta: 5%}          # CHANGED from none, and ASSUMED. At 10% it would miss the 7.5e-4 of H2
        response_time: 20 ms
      - {id: wire, role: logic, channel: [wire], response_time: 0 ms}
      - {id: breaker, role: final, channel: [breaker], response_time: 400 ms}

lifecycle: {last_verified: 2025-12-07, ccf_reviewed: 2026-11-02}     # ASSUMED
