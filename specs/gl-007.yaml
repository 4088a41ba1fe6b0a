# yaml-language-server: $schema=../schemas/spec.schema.json
#
# GreenLang's GL-007, from its published safety documents. ASSUMED marks what they do not give, and CHANGED marks
# where the design had to differ from theirs. They give GL-007 no failure rates, so GL-001's are ASSUMED.
silcheck: 1
id: GL-007
title: Furnace monitor
rulesets: [greenlang]
include: [devices.yaml]

defaults:
  mttr: 8 h                      # ASSUMED
  on_detected_fault: repair      # ASSUMED
  proof_test: {interval: 12 mo, coverage: 95%}   # CHANGED: the claimed coverage of 100% is not credible
  response_time: 600 ms          # the published budget for a sensor with its wiring
  mission_time: 10 y             # ASSUMED

x-redundant: &redundant
  ccf:                           # GL-SAFETY-CCF-001 9.2: a total of 13, so beta is 2%
    scores: {separation: 2, diversity: 2, complexity: 2, assessment: 3, competence: 2, environment: 2}
  separation:                    # ASSUMED: as built to the SIL 2 guideline
    {cable: separate-trays, cable_gap: 0.5 m, cabinet: separate-compartments, environment: controlled,
     mains: separate-branches, ups: separate, dc: separate}
  ccf_checklist:                 # ASSUMED
    {different_manufacturers: yes, separate_cable_routes: yes, independent_power: yes,
     diverse_logic: not-applicable, diverse_software: not-applicable, environment_controlled: yes,
     analysis_documented: yes, training_verified: yes, maintenance_procedures: yes, beta_documented: yes}
subsystems:                      # those that the functions share
  agent: {role: logic, channel: [agent], response_time: 300 ms}
  valves:
    <<: *redundant
    role: final
    voting: 1oo2                 # ASSUMED: either block valve stops the fuel
    channels: [[ball-valve], [gate-valve]]
    partial_test: {interval: 1 mo, coverage: 90%}
    response_time: 2 s
x-requirements: &requirements    # ASSUMED
  trip_direction: de-energise
  reset: by hand, once the cause has cleared
  bypasses: by key switch, alarmed and timed
  demand_rate: 0.5 /y

functions:
  - id: SIF-007-01
    title: Tube metal over-temperature
    <<: *requirements
    target: {sil: 2, spurious_trip_rate: 0.1 /y}
    protects_against: tube rupture
    trigger: tube metal temperature high
    safe_state: fuel shut off, flow kept up
    process_safety_time: 10 s   # ASSUMED
    response_time: 3 s
    subsystems:
      - <<: *redundant
        id: temperature
        role: sensor
        voting: 2oo3
        channels: [[thermocouple-k], [thermocouple-n], [thermocouple-k]]
      - agent
      - valves

  - id: SIF-007-02
    title: Flame loss
    <<: *requirements
    target: {sil: 2, spurious_trip_rate: 0.5 /y}
    protects_against: a furnace explosion
    trigger: no flame seen
    safe_state: fuel shut off, purging
    process_safety_time: 5 s   # ASSUMED
    response_time: 4 s
    subsystems:
      - {<<: *redundant, id: flame, role: sensor, voting: 2oo3, channels: [[uv-scanner], [ir-scanner], [uv-scanner]]}
      - agent
      - valves

  - id: SIF-007-03
    title: Low process flow
    <<: *requirements
    target: {sil: 2, spurious_trip_rate: 0.1 /y}
    protects_against: loss of process flow
    trigger: flow low
    safe_state: fuel cut back or shut off
    process_safety_time: 30 s   # ASSUMED
    response_time: 8 s
    subsystems:
      - {<<: *redundant, id: flow, role: sensor, voting: 1oo2, channels: [[orifice-meter], [coriolis-meter]]}
      - agent
      - valves

  - id: SIF-007-04
    title: Fouling hot spot alert
    <<: *requirements
    target: {sil: 1, spurious_trip_rate: 0.5 /y}
    protects_against: a hot spot from fouling
    trigger: a rising tube temperature
    safe_state: the operator is alerted
    process_safety_time: 10 min   # ASSUMED
    response_time: 60 s
    subsystems:
      - {id: temperature, role: sensor, channel: [thermocouple-k], proof_test: {interval: 24 mo}}
      - agent                    # CHANGED from 24 mo: it is one unit, so it has one interval
      - {id: alert, role: final, channel: [annunciator], proof_test: {interval: 24 mo}}

  - id: SIF-007-05
    title: Master shutdown
    <<: *requirements
    target: {sil: 2, spurious_trip_rate: 0.1 /y}
    protects_against: any emergency
    trigger: the button is pressed
    safe_state: fuel and burners off
    process_safety_time: 5 s   # ASSUMED
    response_time: 3 s
    subsystems:
      - {id: button, role: sensor, channel: [push-button]}       # ASSUMED: 1oo1
      - agent
      - valves

x-alarm: &alarm {id: alarm, kind: alarm, pfd: 0.1, time_available: 20 min}       # the time is ASSUMED

# The modifiers' names are ASSUMED. The fifth published scenario, a poor purge, needs a PFD of 0.1 and is given to the
# master shutdown, which shares its number.
hazards:
  - id: TUBE-RUPTURE
    title: Tube rupture
    functions: [SIF-007-01]
    claims: {pfd: 4.4e-2, sil: 1}
    lopa:
      tolerable_frequency: 1e-5 /y
      causes:
        - id: monitoring-fails
          frequency: 0.1 /y
          modifiers: {firing: 0.9, rupture: 0.5, occupied: 0.5}
          layers:
            - *alarm
            - {id: firing-control, kind: bpcs, pfd: 0.1}
  - id: EXPLOSION
    title: Furnace explosion
    functions: [SIF-007-02]
    lopa:
      tolerable_frequency: 1e-6 /y
      causes:
        - id: flame-out
          frequency: 0.5 /y
          modifiers: {firing: 0.9, ignition: 0.3}
          layers:
            - {id: explosion-relief, kind: relief, pfd: 0.01}      # CHANGED, and ASSUMED: the published alarm alone leaves
            - {id: fuel-cut-back, kind: bpcs, pfd: 0.1}            # SIL 4, and comes too late for an operator to answer
  - id: HOT-SPOT
    title: Hot spot from fouling
    functions: [SIF-007-04]
    claims: {pfd: 3.7e-2, sil: 1}
    lopa:
      tolerable_frequency: 1e-4 /y
      causes:
        - id: fouling
          frequency: 0.2 /y
          modifiers: {firing: 0.9, damage: 0.3, occupied: 0.5}
          layers:
            - {id: trending, kind: other, pfd: 0.1}
  - id: LOW-FLOW
    title: Loss of process flow
    functions: [SIF-007-03]
    claims: {pfd: 2.2e-2, sil: 2}
    lopa:
      tolerable_frequency: 1e-5 /y
      causes:
        - id: pump-or-valve
          frequency: 0.1 /y
          modifiers: {firing: 0.9, occupied: 0.5}
          layers:
            - *alarm
            - {id: flow-control, kind: bpcs, pfd: 0.1}
  - id: POOR-PURGE
    title: Ignition after a poor purge
    functions: [SIF-007-05]
    claims: {pfd: 0.1, sil: 1}
    lopa:
      tolerable_frequency: 1e-6 /y
      causes:
        - id: residual-fuel
          frequency: 0.2 /y
          modifiers: {starting: 0.1, ignition: 0.5}
          layers:
            - {id: purge-timer, kind: other, pfd: 0.01}
            - {id: airflow-proof, kind: other, pfd: 0.1}

lifecycle: {last_verified: 2025-12-07, ccf_reviewed: 2026-11-02}     # ASSUMED
