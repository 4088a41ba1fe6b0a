# yaml-language-server: $schema=../../schemas/spec.schema.json
#
# A fired heater and a separator: what is installed. Every figure, date and name here is ASSUMED.
silcheck: 1

defaults:                        # for the shared subsystems below
  mttr: 24 h
  mission_time: 12 y
  proof_test: {interval: 1 y, coverage: 90%}
  on_detected_fault: repair

x-evidence: &evidence {systematic_capability: 3, useful_life: 15 y, source: assumed}
devices:
  pressure-transmitter: {<<: *evidence, kind: transmitter, type: B, lambda_du: 45 FIT, lambda_dd: 380 FIT, lambda_s: 120 FIT}
  flow-transmitter: {<<: *evidence, kind: transmitter, type: B, lambda_du: 90 FIT, lambda_dd: 700 FIT, lambda_s: 200 FIT}
  thermocouple-loop: {<<: *evidence, kind: transmitter, type: B, lambda_du: 110 FIT, lambda_dd: 2200 FIT, lambda_s: 150 FIT}
  level-radar: {<<: *evidence, kind: transmitter, type: B, lambda_du: 120 FIT, lambda_dd: 950 FIT, lambda_s: 260 FIT}
  flame-scanner: {<<: *evidence, kind: detector, type: B, lambda_du: 140 FIT, lambda_dd: 1300 FIT, lambda_s: 900 FIT}
  draught-switch: {<<: *evidence, kind: switch, type: A, lambda_du: 350 FIT, lambda_s: 600 FIT}
  solenoid: {<<: *evidence, kind: solenoid, type: A, lambda_du: 150 FIT, lambda_s: 450 FIT}
  ball-valve: {<<: *evidence, kind: valve, type: A, lambda_du: 520 FIT, lambda_s: 850 FIT}
  pilot-valve: {<<: *evidence, kind: valve, type: A, lambda_du: 400 FIT, lambda_s: 700 FIT}
  contactor: {<<: *evidence, kind: relay, type: A, lambda_du: 200 FIT, lambda_s: 450 FIT}

x-yearly: &yearly {installed: 2021-05-10, proof_test: {interval: 1 y, last: 2026-05-11}}
x-two-yearly: &two-yearly {installed: 2021-05-10, proof_test: {interval: 2 y, last: 2026-05-11}}
equipment:
  PLC-1: {<<: *two-yearly, service: safety logic solver}

  PT-101A: {<<: *two-yearly, device: pressure-transmitter, service: fuel gas pressure}
  PT-101B: {<<: *two-yearly, device: pressure-transmitter, service: fuel gas pressure}
  PT-101C: {<<: *two-yearly, device: pressure-transmitter, service: fuel gas pressure}
  PT-102: {<<: *two-yearly, device: pressure-transmitter, service: pilot gas pressure}
  BE-103A: {<<: *yearly, device: flame-scanner, service: main flame}
  BE-103B: {<<: *yearly, device: flame-scanner, service: main flame}
  FT-104A: {<<: *two-yearly, device: flow-transmitter, service: feed flow}
  FT-104B: {<<: *two-yearly, device: flow-transmitter, service: feed flow}
  TT-105: {<<: *two-yearly, device: thermocouple-loop, service: outlet temperature}
  FT-106: {<<: *yearly, device: flow-transmitter, service: combustion air flow}
  PS-107: {<<: *yearly, device: draught-switch, service: firebox pressure}
  XV-101: {<<: *yearly, device: [solenoid, ball-valve], service: first fuel gas block valve}
  XV-102: {<<: *yearly, device: [solenoid, ball-valve], service: second fuel gas block valve}
  XV-103: {<<: *yearly, device: [solenoid, pilot-valve], service: pilot gas block valve}

  PT-201A: {<<: *two-yearly, device: pressure-transmitter, service: separator pressure}
  PT-201B: {<<: *two-yearly, device: pressure-transmitter, service: separator pressure}
  LT-202: {<<: *two-yearly, device: level-radar, service: separator high level}
  LT-203: {<<: *two-yearly, device: level-radar, service: separator low level}
  PT-204: {<<: *two-yearly, device: pressure-transmitter, service: pump discharge pressure}
  XV-201: {<<: *yearly, device: [solenoid, ball-valve], service: separator inlet}
  XV-202: {<<: *yearly, device: [solenoid, ball-valve], service: separator liquid outlet}
  K-203: {<<: *two-yearly, device: contactor, service: export pump motor}

subsystems:
  plc:
    role: logic
    tags: [PLC-1]
    rated: {pfd: 6e-5, sil: 3, hft: 1, spurious_trip_rate: 0.005 /y, proof_test_interval: 5 y, source: assumed}
    response_time: 200 ms
  fuel-pressure: {role: sensor, voting: 2oo3, channels: [PT-101A, PT-101B, PT-101C], ccf: {beta: 5%}, response_time: 300 ms}
  fuel-valves: {role: final, voting: 1oo2, channels: [XV-101, XV-102], ccf: {beta: 10%}, response_time: 1.5 s}
  inlet-valve: {role: final, channel: [XV-201], response_time: 8 s}
