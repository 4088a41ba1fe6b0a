# yaml-language-server: $schema=../schemas/spec.schema.json
#
# NIOSH IC 9480 Example 11. The claims are those of its Figure 26, from a commercial tool.
silcheck: 1
id: NIOSH-11
title: Continuous miner, emergency stop through a safety PLC
standard: mining
include: [niosh-devices.yaml]
defaults: {mttr: 4 h, proof_test: {interval: 12 mo}}

functions:
  - id: E-STOP
    target: {sil: 3}
    claims: {pfd: 5.88e-4, rrf: 1700, sil: 3}
    subsystems:
      - {id: switches, role: sensor, voting: 1oo2, channel: [stop-switch], ccf: {beta: 1%}}
      - {id: plc, role: logic, voting: 1oo2D, channel: [safety-plc], ccf: {beta: 1%}}
      - {id: breaker, role: final, channel: [breaker], claims: {pfd: 5.25e-4}}

lifecycle: {last_verified: 2025-12-07, ccf_reviewed: 2026-11-02}     # ASSUMED
