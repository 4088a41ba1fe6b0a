# yaml-language-server: $schema=../../schemas/spec.schema.json
#
# The fired heater's safety functions. Every figure here is ASSUMED.
silcheck: 1
id: HEATER
title: Fired heater H-101
site: Example works
include: [equipment.yaml]

defaults:
  mttr: 24 h
  mission_time: 12 y
  proof_test: {coverage: 90%}    # each unit brings its own interval
  on_detected_fault: repair
  response_time: 500 ms

x-requirements: &requirements
  trip_direction: de-energise
  reset: by hand, once the cause has cleared
  bypasses: by key switch, alarmed and timed
  demand_rate: 0.2 /y

functions:
  - id: SIF-101
    title: Low fuel gas pressure
    <<: *requirements
    target: {sil: 2, mttfs: 10 y}
    trigger: fuel gas below 0.2 barg
    safe_state: fuel gas shut off
    process_safety_time: 10 s
    response_time: 4 s
    subsystems:
      - fuel-pressure
      - plc
      - fuel-valves

  - id: SIF-102
    title: High fuel gas pressure
    <<: *requirements
    target: {sil: 2, mttfs: 10 y}
    trigger: fuel gas above 2.5 barg
    safe_state: fuel gas shut off
    process_safety_time: 10 s
    response_time: 4 s
    subsystems:
      - fuel-pressure
      - plc
      - fuel-valves

  - id: SIF-103
    title: Loss of flame
    <<: *requirements
    target: {sil: 2, mttfs: 10 y}
    trigger: either scanner sees no flame
    safe_state: fuel gas shut off
    process_safety_time: 8 s
    response_time: 4 s
    subsystems:
      - {id: flame, role: sensor, voting: 1oo2, channels: [BE-103A, BE-103B], ccf: {beta: 5%}}
      - plc
      - fuel-valves

  - id: SIF-104
    title: Low feed flow
    <<: *requirements
    target: {sil: 2, mttfs: 10 y}
    trigger: feed below 30%
    safe_state: fuel gas shut off
    process_safety_time: 120 s
    response_time: 5 s
    subsystems:
      - {id: flow, role: sensor, voting: 1oo2, channels: [FT-104A, FT-104B], ccf: {beta: 5%}}
      - plc
      - fuel-valves

  - id: SIF-105
    title: High outlet temperature
    <<: *requirements
    target: {sil: 1, mttfs: 10 y}
    trigger: outlet above 390 C
    safe_state: fuel gas shut off
    process_safety_time: 300 s
    response_time: 5 s
    subsystems:
      - {id: temperature, role: sensor, channel: [TT-105]}
      - plc
      - fuel-valves

  - id: SIF-106
    title: Low combustion air
    <<: *requirements
    target: {sil: 2, mttfs: 10 y}
    trigger: air below 25%
    safe_state: fuel gas shut off
    process_safety_time: 10 s
    response_time: 4 s
    subsystems:
      - {id: air, role: sensor, channel: [FT-106]}
      - plc
      - fuel-valves

  - id: SIF-107
    title: High firebox pressure
    <<: *requirements
    target: {sil: 1, mttfs: 10 y}
    trigger: firebox above 0.5 mbarg
    safe_state: fuel gas shut off
    process_safety_time: 30 s
    response_time: 4 s
    subsystems:
      - {id: draught, role: sensor, channel: [PS-107]}
      - plc
      - fuel-valves

  - id: SIF-108
    title: Low pilot gas pressure
    <<: *requirements
    target: {sil: 1, mttfs: 10 y}
    trigger: pilot gas below 0.1 barg
    safe_state: pilot gas shut off
    process_safety_time: 20 s
    response_time: 4 s
    subsystems:
      - {id: pressure, role: sensor, channel: [PT-102]}
      - plc
      - {id: valve, role: final, channel: [XV-103], response_time: 1 s}
