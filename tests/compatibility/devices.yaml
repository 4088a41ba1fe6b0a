silcheck: 1
devices:
  transmitter: {type: B, lambda_du: 50 FIT, lambda_dd: 400 FIT, lambda_s: 150 FIT, systematic_capability: 3}
  plc: {type: B, lambda: 2.5e-6, safe_fraction: 80%, dc: 90%, dc_safe: 60%, useful_life: 15 y}
  solenoid: {type: A, mtbf: 400 y, safe_fraction: 70%, proof_test_coverage: 85%}
