# yaml-language-server: $schema=../schemas/spec.schema.json
#
# The devices of the emergency-stop case study in NIOSH IC 9480, section 9.9.
silcheck: 1
x-evidence: &evidence {systematic_capability: 3, useful_life: 10 y}      # ASSUMED
devices:
  generic-switch: {type: A, lambda: 1e-6, safe_fraction: 20%, dc: 0%, source: NIOSH IC 9480 9.9.1}
  stop-switch: {type: A, lambda: 1e-6, safe_fraction: 60%, dc: 0%, source: NIOSH IC 9480 9.9.2, <<: *evidence}
  wire: {type: A, lambda_du: 1e-9, lambda_dd: 0, lambda_s: 1e-8, source: NIOSH IC 9480 9.9.1, <<: *evidence}
  breaker: {type: A, lambda: 1.5e-6, safe_fraction: 92%, dc: 0%, source: NIOSH IC 9480 9.9.1, <<: *evidence}
  industrial-plc:
    {type: B, lambda: 3.8e-6, safe_fraction: 55.6%, dc: 35%, dc_safe: 50%, source: NIOSH IC 9480 Figure 25}
  safety-plc: {type: B, lambda: 2.5e-6, safe_fraction: 80%, dc: 50%, dc_safe: 60%, source: NIOSH IC 9480 Figure 26}
