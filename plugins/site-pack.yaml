# yaml-language-server: $schema=../schemas/pack.schema.json
#
# An example pack. SITE-1 and its limits are assumed, not from a real document.
silcheck_pack: 1
name: site
version: "1.0"
title: An example of site rules
documents:
  SITE-1: Site standard for instrumented protection
  GL-SAFETY-CCF-001: Common Cause Failure Analysis and Mitigation, version 1.0

extends: [greenlang, iec61511]
tighten:
  greenlang/separation: {cable_gap: {2: 0.4 m}}
  iec61511/srs-complete: {severity: error}

rules:
  - id: max-beta
    title: Redundant channels keep their beta below the limit for their SIL.
    notes: The built-in greenlang/max-beta, written as a pack rule.
    scope: subsystem
    when: redundant
    limit: {1: 20%, 2: 10%, 3: 5%, 4: 2%}
    require: beta < limit
    message: beta {beta} is not below the {limit} limit for SIL {target_sil}
    remedy: improve the defences against common cause
    cites: {document: GL-SAFETY-CCF-001, clause: "3.4"}
    examples:
      pass: [{redundant: true, target_sil: 2, beta: 9.9%}]
      fail: [{redundant: true, target_sil: 2, beta: 10%}]
      unknown: [{redundant: true, target_sil: 2}]
      not-applicable: [{redundant: false}]

  - id: believable-valve
    title: No final element is taken to be better than the site's own records show.
    scope: device
    when: role == "final"
    require: lambda_du >= 1e-7
    message: a dangerous undetected rate of {lambda_du} is too good to be true
    remedy: use field data
    cites: {document: SITE-1, clause: "5.3"}
    severity: warning
    examples:
      pass: [{role: final, lambda_du: 100 FIT}]
      fail: [{role: final, lambda_du: 99 FIT}]

  - id: lopa-from-sil-2
    title: A hazard that needs SIL 2 or more has a LOPA.
    scope: hazard
    when: '"required_sil" in known && required_sil >= 2'
    require: '"lopa" in methods'
    remedy: add a `lopa`
    cites: {document: SITE-1, clause: "3.1"}
    severity: warning
    examples:
      pass: [{required_sil: 2, methods: [risk_matrix, lopa]}]
      fail: [{required_sil: 2, methods: [risk_matrix]}]
      not-applicable: [{required_sil: 1}, {}]
