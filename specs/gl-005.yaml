# yaml-language-server: $schema=../schemas/spec.schema.json
#
# GreenLang's GL-005, from its published safety documents. ASSUMED marks what they do not give, and CHANGED marks
# where the design had to differ from theirs.
silcheck: 1
id: GL-005
title: Building ventilation agent
rulesets: [greenlang]
include: [devices.yaml]

defaults:
  mttr: 8 h                      # ASSUMED
  on_detected_fault: repair      # ASSUMED
  proof_test: {interval: 12 mo, coverage: 95%}   # CHANGED: the claimed coverage of 100% is not credible
  response_time: 600 ms          # ASSUMED: a third of the published 2 s each
  mission_time: 10 y             # ASSUMED

subsystems:                      # those that the functions share
  agent: {role: logic, channel: [agent]}
  fan: {role: final, channel: [fan-starter], proof_test: {interval: 6 mo}}     # CHANGED from 12 mo, to meet a LOPA
x-requirements: &requirements    # ASSUMED
  trip_direction: energise
  supply_monitoring: undervoltage alarm on the fan supply, and line monitoring of its start circuit   # ASSUMED
  reset: by hand, once the cause has cleared
  bypasses: by key switch, alarmed and timed
  demand_rate: 0.5 /y

functions:
  - id: SIF-006
    title: Emergency ventilation on loss of airflow
    <<: *requirements
    target: {sil: 1, spurious_trip_rate: 0.5 /y}
    protects_against: loss of ventilation
    trigger: low airflow
    safe_state: emergency fan on
    process_safety_time: 60 s
    response_time: 30 s
    subsystems:
      - {id: airflow, role: sensor, channel: [airflow-switch], proof_test: {interval: 24 mo}}
      - agent                    # CHANGED from 24 mo: it is one unit, so it has one interval
      - fan                      # CHANGED from 24 mo: it is one unit, so it has one interval

  - id: SIF-007
    title: Alarm and ventilation on high CO or CO2
    <<: *requirements
    target: {sil: 1, spurious_trip_rate: 0.5 /y}
    protects_against: a build-up of CO or CO2
    trigger: CO above 100 ppm, or CO2 above 30000 ppm
    safe_state: alarm and fan on
    process_safety_time: 60 s
    response_time: 30 s
    subsystems:
      - id: gas
        role: sensor
        voting: 1oo2             # CHANGED: from 1oo1. GreenLang scores GL-005's common cause, but lists no redundancy
        channels: [[gas-sensor-a], [gas-sensor-b]]
        ccf: {score: 10}         # GL-SAFETY-CCF-001 9.3 gives the total alone: beta is 5%
        proof_test: {staggered: true}          # ASSUMED
        ccf_checklist:           # ASSUMED
          {different_manufacturers: yes, separate_cable_routes: yes, independent_power: yes,
           diverse_logic: not-applicable, diverse_software: not-applicable, environment_controlled: yes,
           analysis_documented: yes, training_verified: yes, maintenance_procedures: yes, beta_documented: yes}
      - agent
      - fan

x-alarm: &alarm {id: alarm, kind: alarm, pfd: 0.1, time_available: 20 min}       # the time is ASSUMED

hazards:
  - id: VENTILATION
    title: Loss of ventilation
    functions: [SIF-006]
    lopa:
      tolerable_frequency: 1e-4 /y
      causes:
        - id: hvac-fails
          frequency: 0.2 /y
          modifiers: {occupied: 0.5}
          layers:
            - *alarm
            - {id: roof-vents, kind: mechanical, pfd: 0.1}         # CHANGED, and ASSUMED: without it the LOPA needs 1e-2
  - id: GAS
    title: Build-up of CO or CO2
    functions: [SIF-007]
    claims: {pfd: 2e-2, sil: 1}
    lopa:
      tolerable_frequency: 1e-4 /y
      causes:
        - id: gas-source
          frequency: 0.1 /y
          modifiers: {occupied: 0.5}
          layers:
            - {id: ventilation, kind: mechanical, pfd: 0.1}

lifecycle: {last_verified: 2025-12-07, ccf_reviewed: 2026-11-02}     # ASSUMED
