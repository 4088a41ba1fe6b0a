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
  proof_test: {interval: 12 mo}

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
x-agent: &agent {id: agent, role: logic, channel: [agent]}
x-valves: &valves
  <<: *redundant                 # CHANGED: beta was 10%, which is not below SIL 2's limit
  id: valves
  role: final
  voting: 1oo2
  channels: [[ball-valve], [gate-valve]]       # CHANGED: two kinds of valve, to earn the diversity score

functions:
  - id: SIF-001
    title: High temperature shutdown
    target: {sil: 2}
    subsystems:
      - {id: temperature, role: sensor, voting: 2oo2, channels: [[thermocouple-k], [thermocouple-n]]}
      - *agent
      - *valves

  - id: SIF-002
    title: Low flow shutdown
    target: {sil: 2}
    subsystems:
      - {id: flow, role: sensor, voting: 2oo2, channel: [orifice-meter]}
      - *agent
      - *valves                  # CHANGED: the single solenoid valve alone gave 1.3e-2

  - id: SIF-003
    title: High pressure shutdown
    target: {sil: 2}
    subsystems:
      - {<<: *redundant, id: pressure, role: sensor, voting: 1oo2, channels: [[pressure-a], [pressure-b]]}
      - *agent
      - *valves

  - id: SIF-004
    title: Flame loss shutdown
    target: {sil: 2}
    subsystems:
      - <<: *redundant
        id: flame
        role: sensor
        voting: 2oo3
        channels: [[uv-scanner], [ir-scanner], [uv-scanner]]     # ASSUMED: the kinds of scanner
      - *agent
      - *valves                  # ASSUMED: either block valve of the published "series" pair stops the fuel

  - id: SIF-005
    title: Master shutdown
    target: {sil: 2}
    subsystems:
      - {id: button, role: sensor, channel: [push-button]}
      - *agent
      - *valves
