# yaml-language-server: $schema=../schemas/spec.schema.json
#
# The devices of the GreenLang agents. lambda_du is GreenLang's published figure, and lambda_dd follows from its
# published diagnostic coverage. It gives no device types, safe failure rates, makers, systematic capabilities,
# useful lives or error factors: all of those are ASSUMED.
# This is example data. Do not use it in a real design.
silcheck: 1

x-published: &published
  source: GreenLang IEC 61511 voting logic, section 10; type and safe rate assumed
  systematic_capability: 3
  useful_life: 15 y
x-transmitter: &transmitter
  <<: *published
  type: B
  lambda_du: 500 FIT
  lambda_dd: 4500 FIT
  lambda_s: 1000 FIT
x-scanner: &scanner {type: B, lambda_du: 300 FIT, lambda_dd: 5700 FIT, lambda_s: 1000 FIT, <<: *published}
x-valve: &valve {type: A, lambda_du: 2000 FIT, lambda_dd: 18000 FIT, lambda_s: 1000 FIT, <<: *published}
x-gas: &gas {type: B, lambda_du: 2000 FIT, lambda_dd: 3000 FIT, lambda_s: 1000 FIT, error_factor: 3, <<: *published}

devices:
  thermocouple-k: {<<: *transmitter, manufacturer: Maker A, technology: thermocouple, model: type K}
  thermocouple-n: {<<: *transmitter, manufacturer: Maker B, technology: thermocouple, model: type N}
  orifice-meter: {<<: *transmitter, manufacturer: Maker A, technology: orifice plate}
  coriolis-meter: {<<: *transmitter, manufacturer: Maker B, technology: Coriolis}
  pressure-a: {<<: *transmitter, manufacturer: Maker A, technology: diaphragm}
  pressure-b: {<<: *transmitter, manufacturer: Maker B, technology: diaphragm}
  uv-scanner: {<<: *scanner, manufacturer: Maker A, technology: ultraviolet}
  ir-scanner: {<<: *scanner, manufacturer: Maker B, technology: infrared}
  gas-sensor-a: {<<: *gas, manufacturer: Maker A, technology: electrochemical}
  gas-sensor-b: {<<: *gas, manufacturer: Maker B, technology: electrochemical}
  airflow-switch: {type: A, lambda_du: 1000 FIT, lambda_dd: 1500 FIT, lambda_s: 500 FIT, <<: *published}
  push-button: {type: A, lambda_du: 100 FIT, lambda_dd: 900 FIT, lambda_s: 200 FIT, <<: *published}

  agent: {type: B, lambda_du: 100 FIT, lambda_dd: 9900 FIT, lambda_s: 1000 FIT, <<: *published}

  ball-valve: {<<: *valve, manufacturer: Maker C, technology: ball, actuator: pneumatic}
  gate-valve: {<<: *valve, manufacturer: Maker D, technology: gate, actuator: pneumatic}
  solenoid-valve: {type: A, lambda_du: 3000 FIT, lambda_dd: 27000 FIT, lambda_s: 1000 FIT, <<: *published}
  fan-starter: {type: A, lambda_du: 3000 FIT, lambda_dd: 4500 FIT, lambda_s: 1000 FIT, <<: *published}
  annunciator: {type: A, lambda_du: 500 FIT, lambda_s: 500 FIT, <<: *published, source: assumed}
