# yaml-language-server: $schema=../schemas/spec.schema.json
#
# NIOSH IC 9480 Example 9, which gives 5.29e-4 with no common cause.
silcheck: 1
id: NIOSH-9
title: Continuous miner, hard-wired emergency stop with two switches
standard: mining
include: [niosh-devices.yaml]
defaults: {mttr: 4 h, proof_test: {interval: 12 mo}, method: simplified}

functions:
  - id: E-STOP
    target: {sil: 3}
    claims: {sil: 3}
    subsystems:
      - id: switches
        role: sensor
        voting: 1oo2
        channel: [stop-switch]
        ccf: {beta: 10%}         # CHANGED from none, and ASSUMED: Annex D's highest value for field devices
      - {id: wire, role: logic, channel: [wire], claims: {pfd: 4.38e-6}}
      - {id: breaker, role: final, channel: [breaker], claims: {pfd: 5.2e-4}}

lifecycle: {last_verified: 2025-12-07, ccf_reviewed: 2026-11-02}     # ASSUMED
