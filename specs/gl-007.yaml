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
  proof_test: {interval: 12 mo}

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
x-agent: &agent {id: agent, role: logic, channel: [agent]}
x-valves: &valves
  <<: *redundant
  id: valves
  role: final
  voting: 1oo2                   # ASSUMED: either block valve stops the fuel
  channels: [[ball-valve], [gate-valve]]

functions:
  - id: SIF-007-01
    title: Tube metal over-temperature
    target: {sil: 2}
    subsystems:
      - <<: *redundant
        id: temperature
        role: sensor
        voting: 2oo3
        channels: [[thermocouple-k], [thermocouple-n], [thermocouple-k]]
      - *agent
      - *valves

  - id: SIF-007-02
    title: Flame loss
    target: {sil: 2}
    subsystems:
      - {<<: *redundant, id: flame, role: sensor, voting: 2oo3, channels: [[uv-scanner], [ir-scanner], [uv-scanner]]}
      - *agent
      - *valves

  - id: SIF-007-03
    title: Low process flow
    target: {sil: 2}
    subsystems:
      - {<<: *redundant, id: flow, role: sensor, voting: 1oo2, channels: [[orifice-meter], [coriolis-meter]]}
      - *agent
      - *valves

  - id: SIF-007-04
    title: Fouling hot spot alert
    target: {sil: 1}
    subsystems:
      - {id: temperature, role: sensor, channel: [thermocouple-k], proof_test: {interval: 24 mo}}
      - {<<: *agent, proof_test: {interval: 24 mo}}
      - {id: alert, role: final, channel: [annunciator], proof_test: {interval: 24 mo}}

  - id: SIF-007-05
    title: Master shutdown
    target: {sil: 2}
    subsystems:
      - {id: button, role: sensor, channel: [push-button]}       # ASSUMED: 1oo1
      - *agent
      - *valves
