# yaml-language-server: $schema=../schemas/spec.schema.json
#
# The reactor rod control case from "An Overview of the Safety Requirement Specification Process in
# IEC 61508". It gives the consequences, and tolerable hazard rates of 1e-6 and 1e-5 per hour.
# It gives no design: the frequencies without protection, the function and its devices are all ASSUMED.
silcheck: 1
id: RRCS
title: Reactor rod control system
standard: iec61508

hazards:
  - {id: FD1-1-several, title: Several rods stay put, functions: [HOLD],
     risk_class: &critical {consequence: critical, frequency: probable}}
  - {id: FD1-3-several, title: Several rods move up, functions: [HOLD], risk_class: *critical}
  - {id: FD1-1-multiple, title: Multiple rods stay put, functions: [HOLD],
     risk_class: &marginal {consequence: marginal, frequency: frequent}}
  - {id: FD1-2-multiple, title: Multiple rods move down, functions: [HOLD], risk_class: *marginal}
  - {id: FD1-3-multiple, title: Multiple rods move up, functions: [HOLD], risk_class: *marginal}
  - id: FD1-1-one
    title: One rod stays put
    risk_class:
      consequence: negligible
      frequency: occasional
      justification: the operator sees it and corrects it, and a drive for each rod twice over would cost more than that

defaults:
  mttr: 8 h
  response_time: 200 ms
  on_detected_fault: trip-if-lost
  proof_test: {interval: 18 mo}

devices:
  position-sensor: {type: B, lambda_du: 400 FIT, lambda_dd: 3600 FIT, lambda_s: 1000 FIT, source: assumed}
  controller: {type: B, lambda_du: 200 FIT, lambda_dd: 9800 FIT, lambda_s: 5000 FIT, source: assumed}
  converter: {type: B, lambda_du: 500 FIT, lambda_dd: 4500 FIT, lambda_s: 2000 FIT, source: assumed,
              diagnostic_interval: 100 ms}

functions:
  - id: HOLD
    title: Hold each rod in its given position
    mode: continuous
    target: {sil: 2}
    process_safety_time: 5 s
    subsystems:
      - {id: position, role: sensor, voting: 1oo2, channel: [position-sensor], ccf: {beta: 5%}}
      - {id: logic, role: logic, voting: 2oo3, channel: [controller], ccf: {beta: 2%}}
      - {id: drive, role: final, channel: [converter], second_shutdown_path: the rod's brake closes on loss of power}

lifecycle: {last_verified: 2025-12-07, ccf_reviewed: 2026-11-02}     # ASSUMED
