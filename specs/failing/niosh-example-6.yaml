# NIOSH IC 9480 Example 6 calls 3.82e-2 SIL 2. It is SIL 1.
silcheck: 1
id: NIOSH-6
title: Pump shutdown
standard: mining

functions:
  - id: SHUTDOWN
    target: {sil: 2}
    claims: {pfd: 3.82e-2, sil: 2}
    subsystems:
      - {id: switch, role: sensor, rated: {pfd: 1.10e-2, sil: 2, source: NIOSH IC 9480 6.9.1}}
      - {id: plc, role: logic, rated: {pfd: 2.50e-2, sil: 2, source: NIOSH IC 9480 6.9.1}}
      - {id: contactor, role: final, rated: {pfd: 2.19e-3, sil: 3, source: NIOSH IC 9480 6.9.1}}
