# yaml-language-server: $schema=../../schemas/spec.schema.json
#
# The separator's safety functions. Every figure here is ASSUMED.
silcheck: 1
id: SEPARATOR
title: Separator V-201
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
  - id: SIF-201
    title: High pressure
    <<: *requirements
    target: {sil: 2, mttfs: 10 y}
    trigger: pressure above 40 barg
    safe_state: inlet shut
    process_safety_time: 30 s
    response_time: 12 s
    subsystems:
      - {id: pressure, role: sensor, voting: 1oo2, channels: [PT-201A, PT-201B], ccf: {beta: 5%}}
      - plc
      - inlet-valve

  - id: SIF-202
    title: High level
    <<: *requirements
    target: {sil: 1, mttfs: 10 y}
    trigger: level above 85%
    safe_state: inlet shut
    process_safety_time: 120 s
    response_time: 12 s
    subsystems:
      - {id: level, role: sensor, channel: [LT-202]}
      - plc
      - inlet-valve

  - id: SIF-203
    title: Low level
    <<: *requirements
    target: {sil: 2, mttfs: 10 y}
    trigger: level below 15%
    safe_state: liquid outlet shut
    process_safety_time: 60 s
    response_time: 12 s
    subsystems:
      - {id: level, role: sensor, channel: [LT-203]}
      - plc
      - {id: valve, role: final, channel: [XV-202], response_time: 8 s}

  - id: SIF-204
    title: High pump discharge pressure
    <<: *requirements
    target: {sil: 1, mttfs: 10 y}
    trigger: discharge above 60 barg
    safe_state: pump stopped
    process_safety_time: 15 s
    response_time: 3 s
    subsystems:
      - {id: pressure, role: sensor, channel: [PT-204]}
      - plc
      - {id: motor, role: final, channel: [K-203]}
