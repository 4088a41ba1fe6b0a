# GreenLang's GL-001 with its published rates, betas and claims, by its own simplified equations.
# The device types and what makes up the separation are not published; ../devices.yaml says what is ASSUMED.
silcheck: 1
id: GL-001-published
title: Thermal command agent, as published
rulesets: [greenlang]
include: [../devices.yaml]
defaults: {method: simplified, proof_test: {interval: 8760 h, coverage: 100%}}

x-agent: &agent {id: agent, role: logic, channel: [agent], claims: {pfd: 4.4e-5}}
x-valves: &valves
  id: valves
  role: final
  voting: 1oo2
  channel: [ball-valve]
  ccf: {beta: 10%}
  claims: {pfd: 8.8e-4}

functions:
  - id: SIF-001
    title: High temperature shutdown
    target: {sil: 2}
    claims: {pfd: 5.1e-3, sil: 2}
    subsystems:
      - {id: temperature, role: sensor, voting: 2oo2, channel: [thermocouple-k], claims: {pfd: 4.2e-3}}
      - *agent
      - *valves

  - id: SIF-002
    title: Low flow shutdown
    target: {sil: 2}
    claims: {pfd: 5.5e-3, sil: 2}
    subsystems:
      - {id: flow, role: sensor, voting: 2oo2, channel: [orifice-meter], claims: {pfd: 4.2e-3}}
      - *agent
      - {id: valve, role: final, channel: [solenoid-valve], claims: {pfd: 1.3e-3}}

  - id: SIF-003
    title: High pressure shutdown
    target: {sil: 2}
    claims: {pfd: 1.1e-3, sil: 2}
    subsystems:
      - {id: pressure, role: sensor, voting: 1oo2, channel: [pressure-a], ccf: {beta: 5%}, claims: {pfd: 2.2e-4}}
      - *agent
      - *valves

  - id: SIF-004
    title: Flame loss shutdown
    target: {sil: 2}
    claims: {pfd: 2.1e-3, sil: 2}
    process_safety_time: 3 s
    subsystems:
      - {id: flame, role: sensor, voting: 2oo3, channel: [uv-scanner], ccf: {beta: 5%}, claims: {pfd: 2.5e-4},
         response_time: 1 s}
      - {<<: *agent, response_time: 100 ms}
      - {<<: *valves, response_time: 3 s, claims: {pfd: 1.8e-3}}     # ASSUMED: the published "series" pair is 1oo2

  - id: SIF-005
    title: Master shutdown
    target: {sil: 2}
    claims: {pfd: 1.4e-3, sil: 2}
    subsystems:
      - {id: button, role: sensor, channel: [push-button], claims: {pfd: 4.4e-4}}
      - *agent
      - *valves

hazards:
  - id: FLAME-OUT
    title: Loss of flame
    functions: [SIF-004]
    claims: {pfd: 2.2e-4, sil: 3}
    lopa:
      tolerable_frequency: 1e-5 /y
      causes:
        - id: flame-out
          frequency: 0.5 /y
          modifiers: {firing: 0.9}
          layers:
            - {id: alarm, kind: alarm, pfd: 0.1}
