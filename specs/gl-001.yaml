# yaml-language-server: $schema=../schemas/spec.schema.json
#
# GreenLang's GL-001, from its published safety documents. ASSUMED marks what they do not give, and CHANGED marks
# where the design had to differ from theirs to pass. failing/gl-001-as-published.yaml is their version.
silcheck: 1
id: GL-001
title: Thermal command agent
rulesets: [greenlang]
include: [devices.yaml]

defaults:
  mttr: 8 h                      # ASSUMED
  on_detected_fault: repair      # ASSUMED
  proof_test: {interval: 12 mo, coverage: 95%}   # CHANGED: the claimed coverage of 100% is not credible
  response_time: 150 ms          # the published budget for a sensor or the logic, with its wiring
  mission_time: 10 y             # ASSUMED

x-redundant: &redundant
  ccf:                           # GL-SAFETY-CCF-001 9.1: a total of 12, so beta is 5%
    scores: {separation: 2, diversity: 2, complexity: 2, assessment: 2, competence: 2, environment: 2}
  separation:                    # ASSUMED: as built to the SIL 2 guideline
    {cable: separate-trays, cable_gap: 0.5 m, cabinet: separate-compartments, environment: controlled,
     mains: separate-branches, ups: separate, dc: separate}
  ccf_checklist:                 # ASSUMED
    {different_manufacturers: yes, separate_cable_routes: yes, independent_power: yes,
     diverse_logic: not-applicable, diverse_software: not-applicable, environment_controlled: yes,
     analysis_documented: yes, training_verified: yes, maintenance_procedures: yes, beta_documented: yes}
subsystems:                      # those that the functions share
  agent: {role: logic, channel: [agent]}
  valves:
    <<: *redundant               # CHANGED: beta was 10%, which is not below SIL 2's limit
    role: final
    response_time: 200 ms        # the published budget
    voting: 1oo2
    channels: [[ball-valve], [gate-valve]]     # CHANGED: two kinds of valve, to earn the diversity score
x-requirements: &requirements    # ASSUMED
  trip_direction: de-energise
  reset: by hand, once the cause has cleared
  bypasses: by key switch, alarmed and timed
  demand_rate: 0.5 /y

functions:
  - id: SIF-001
    title: High temperature shutdown
    <<: *requirements
    target: {sil: 2, spurious_trip_rate: 0.1 /y}
    protects_against: overheating
    trigger: temperature above 380 C
    safe_state: fuel and process shut off, cooling on
    process_safety_time: 5 s
    response_time: 2 s
    subsystems:
      - {id: temperature, role: sensor, voting: 2oo2, channels: [[thermocouple-k], [thermocouple-n]], ccf: {beta: 5%}}
      - agent
      - valves

  - id: SIF-002
    title: Low flow shutdown
    <<: *requirements
    target: {sil: 2, spurious_trip_rate: 0.1 /y}
    protects_against: loss of flow
    trigger: flow below 10%
    safe_state: heat off, cooling down
    process_safety_time: 10 s
    response_time: 5 s
    subsystems:
      - {id: flow, role: sensor, voting: 2oo2, channel: [orifice-meter], ccf: {beta: 5%}}
      - agent
      - valves                   # CHANGED: the single solenoid valve alone gave 1.3e-2

  - id: SIF-003
    title: High pressure shutdown
    <<: *requirements
    target: {sil: 2, spurious_trip_rate: 0.1 /y}
    protects_against: overpressure
    trigger: pressure above 95%
    safe_state: vented, upstream shut off
    process_safety_time: 3 s
    response_time: 1 s
    subsystems:
      - {<<: *redundant, id: pressure, role: sensor, voting: 1oo2, channels: [[pressure-a], [pressure-b]]}
      - agent
      - valves

  - id: SIF-004
    title: Flame loss shutdown
    <<: *requirements
    target: {sil: 2, spurious_trip_rate: 0.1 /y}
    protects_against: loss of flame
    trigger: no flame seen
    safe_state: fuel shut off, purging
    process_safety_time: 3 s
    response_time: 1 s
    subsystems:
      - <<: *redundant
        id: flame
        role: sensor
        response_time: 500 ms    # CHANGED: 1 s to detect and a 3 s valve exceed the process safety time
        voting: 2oo3
        channels: [[uv-scanner], [ir-scanner], [uv-scanner]]     # ASSUMED: the kinds of scanner
      - agent
      - valves                   # ASSUMED: either block valve of the published "series" pair stops the fuel

  - id: SIF-005
    title: Master shutdown
    <<: *requirements
    target: {sil: 2, spurious_trip_rate: 0.1 /y}
    protects_against: any emergency
    trigger: the button is pressed
    safe_state: all energy off, valves shut
    process_safety_time: 3 s
    response_time: 1 s
    subsystems:
      - {id: button, role: sensor, channel: [push-button]}
      - agent
      - valves

x-alarm: &alarm {id: alarm, kind: alarm, pfd: 0.1, time_available: 20 min}       # the time is ASSUMED

hazards:
  - id: OVERHEAT
    title: Overheating
    functions: [SIF-001]
    claims: {pfd: 1.1e-2, sil: 2}
    lopa:
      tolerable_frequency: 1e-5 /y
      causes:
        - id: control-fails
          kind: bpcs
          frequency: 0.1 /y
          modifiers: {running: 0.9}
          layers:
            - *alarm
            - {id: limit, kind: bpcs, pfd: 0.1}
  - id: LOW-FLOW
    title: Loss of flow
    functions: [SIF-002]
    claims: {pfd: 1.1e-2, sil: 2}
    lopa:
      tolerable_frequency: 1e-5 /y
      causes:
        - id: pump-or-valve
          frequency: 0.1 /y
          modifiers: {running: 0.9}
          layers:
            - *alarm
            - {id: interlock, kind: bpcs, pfd: 0.1}
  - id: OVERPRESSURE
    title: Overpressure
    functions: [SIF-003]
    claims: {sil: 1}
    lopa:
      tolerable_frequency: 1e-5 /y
      causes:
        - id: control-fails
          kind: bpcs
          frequency: 0.1 /y      # CHANGED from 0.05 /y, which is less than a control loop may claim
          modifiers: {running: 0.9}
          layers:
            - {id: relief-valve, kind: relief, pfd: 0.01}
            - *alarm
  - id: FLAME-OUT
    title: Loss of flame
    functions: [SIF-004]
    lopa:
      tolerable_frequency: 1e-5 /y
      causes:
        - id: flame-out
          frequency: 0.5 /y
          modifiers: {firing: 0.9}
          layers:
            - {id: explosion-relief, kind: relief, pfd: 0.01}      # CHANGED, and ASSUMED: the published alarm alone leaves
            - {id: fuel-cut-back, kind: bpcs, pfd: 0.1}            # SIL 3, and comes too late for an operator to answer
  - id: EMERGENCY
    title: Any emergency
    functions: [SIF-005]
    lopa:
      tolerable_frequency: 1e-5 /y
      causes:
        - id: worst-of-the-others
          frequency: 0.5 /y
          modifiers: {running: 0.9}
          layers:
            - {<<: *alarm, id: operator}
            - {id: relief-valve, kind: relief, pfd: 0.01}        # CHANGED, and ASSUMED: the other trips, credited with
                                                                 # 0.01, share SIF-005's agent and valves

lifecycle:                       # ASSUMED, with the records, to show the format
  last_verified: 2025-12-07
  ccf_reviewed: 2026-11-02
  changes:
    - {id: MOC-1, date: 2026-03-10, description: a second valve for SIF-002, impact: PFD falls to the SIL 2 band,
       approved_by: site safety authority, approved_on: 2026-02-20}
  records_file: gl-001-records.csv
