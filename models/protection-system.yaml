# The 88-module protection system of Deleuze, Brinzei and Gerard, "Common cause failure parameters estimation with
# coloured Petri nets" (PSA 2015), section II. Run it with `silcheck simulate`; docs/simulation.md explains it.
silcheck_system: 1
id: PROTECTION
title: Four-division reactor protection system
notes: >-
  The paper gives ratios but no rates, so every rate and the repair time here are illustrative. A module's total
  dangerous rate is 1e-5 /h: 0.005 of it from lethal shocks, 0.405 x 0.2 from other shocks, and 0.914 independent.

mission_time: 10 y
divisions: 4
test_interval: 18 mo
staggered: true
self_test_coverage: 85%
repair_time: 8 h

modules:
  C1: {rate: 9.14e-6 /h, spurious_rate: 5e-6 /h}
  C2: {rate: 9.14e-6 /h, spurious_rate: 5e-6 /h}

units:
  APU0: {C1: 1, C2: 4}
  APU1: {C1: 1, C2: 4}
  APU2: {C1: 1, C2: 3}
  APU3: {C1: 1, C2: 3}
  APU4: {C1: 1, C2: 3}

votes:
  GAPU0: {voting: 2oo4, across: APU0}
  GAPU1: {voting: 2oo4, across: APU1}
  GAPU2: {voting: 2oo4, across: APU2}
  GAPU3: {voting: 2oo4, across: APU3}
  GAPU4: {voting: 2oo4, across: APU4}
  SSA: {of: [GAPU0, GAPU1, GAPU2]}
  SSB: {of: [GAPU3, GAPU4]}
  system: {voting: 1oo2, of: [SSA, SSB]}
top: system

shocks:
  - {title: Lethal, rate: 5e-8 /h, rho: 100%, self_test_coverage: 100%}
  - {title: Non-lethal, rate: 4.05e-6 /h, rho: 0.2}
