# NIOSH IC 9480 Example 10: as it says, the industrial PLC's architecture holds the function to SIL 1.
silcheck: 1
id: NIOSH-10
title: Continuous miner, emergency stop through the control PLC
standard: mining
include: [../niosh-devices.yaml]
defaults: {mttr: 4 h, proof_test: {interval: 12 mo}}
rulesets: [iec61511]
control_system: {tags: [PLC-1]}  # the tags are ASSUMED

functions:
  - id: E-STOP
    target: {sil: 3}
    claims: {pfd: 5.32e-3, rrf: 188, sil: 1}
    subsystems:
      - {id: switches, role: sensor, voting: 1oo2, channel: [stop-switch], ccf: {beta: 0}, tags: [ES-1, ES-2]}
      - {id: plc, role: logic, channel: [industrial-plc], claims: {pfd: 4.79e-3}, tags: [PLC-1]}
      - {id: breaker, role: final, channel: [breaker], tags: [CB-1]}
