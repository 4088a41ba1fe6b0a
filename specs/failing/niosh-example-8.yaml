# NIOSH IC 9480 Example 8: as it says, one generic switch cannot reach SIL 3.
silcheck: 1
id: NIOSH-8
title: Continuous miner, hard-wired emergency stop with one switch
standard: mining
include: [../niosh-devices.yaml]
defaults: {mttr: 4 h, proof_test: {interval: 12 mo}, method: simplified}

functions:
  - id: E-STOP
    target: {sil: 3}
    claims: {pfd: 4.02e-3}
    subsystems:
      - {id: switch, role: sensor, channel: [generic-switch]}
      - {id: wire, role: logic, channel: [wire]}
      - {id: breaker, role: final, channel: [breaker]}
