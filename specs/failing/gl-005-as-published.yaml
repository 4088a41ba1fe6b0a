# GreenLang's GL-005 with its published rates, claims and LOPAs, by its own simplified equations.
silcheck: 1
id: GL-005-published
title: Building ventilation agent, as published
include: [../devices.yaml]
defaults: {method: simplified, mttr: 8 h, proof_test: {interval: 12 mo, coverage: 100%}}     # the MTTR is ASSUMED

functions:
  - id: SIF-006
    target: {sil: 1}
    claims: {pfd: 3.5e-2, sil: 1}
    subsystems:
      - {id: airflow, role: sensor, channel: [airflow-switch], proof_test: {interval: 24 mo}, claims: {pfd: 8.8e-3}}
      - {id: agent, role: logic, channel: [agent], proof_test: {interval: 24 mo}, claims: {pfd: 8.8e-5}}
      - {id: fan, role: final, channel: [fan-starter], proof_test: {interval: 24 mo}, claims: {pfd: 2.6e-2}}
  - id: SIF-007
    target: {sil: 1}
    claims: {pfd: 8.8e-3, sil: 1}
    subsystems:
      - {id: gas, role: sensor, channel: [gas-sensor-a], claims: {pfd: 3.5e-3}}
      - {id: agent, role: logic, channel: [agent], claims: {pfd: 4.4e-5}}
      - {id: fan, role: final, channel: [fan-starter], claims: {pfd: 5.3e-3}}

hazards:
  - id: VENTILATION
    functions: [SIF-006]
    claims: {pfd: 1e-2, sil: 1}
    lopa:
      tolerable_frequency: 1e-4 /y
      causes:
        - {id: hvac-fails, frequency: 0.2 /y, modifiers: {occupied: 0.5}, layers: [{id: alarm, kind: alarm, pfd: 0.1}]}
  - id: GAS
    functions: [SIF-007]
    claims: {pfd: 2e-2, sil: 1}
    lopa:
      tolerable_frequency: 1e-4 /y
      causes:
        - {id: gas-source, frequency: 0.1 /y, modifiers: {occupied: 0.5},
           layers: [{id: ventilation, kind: mechanical, pfd: 0.1}]}
