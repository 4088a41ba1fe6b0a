# yaml-language-server: $schema=../../schemas/spec.schema.json
#
# The hazard study of the heater and the separator, which names their functions. Every figure here is ASSUMED.
silcheck: 1
id: LOPA
title: Layers of protection analysis
site: Example works

control_system:
  tags: [PT-111, PV-111, FT-114, FV-114, TT-115, FT-116, PT-117, PT-211, PV-211, LT-212, LV-212]

hazards:
  - id: H-101
    title: Flame-out on low fuel pressure, then an explosion
    functions: [SIF-101]
    lopa:
      tolerable_frequency: 1e-5 /y
      causes:
        - id: fuel-control-closes
          kind: bpcs
          frequency: 0.1 /y
          uses: [PT-111, PV-111]
          modifiers: {ignition: 0.3, occupied: 0.1}

  - id: H-102
    title: Flame lifts off on high fuel pressure, then an explosion
    functions: [SIF-102]
    lopa:
      tolerable_frequency: 1e-5 /y
      causes:
        - id: fuel-control-opens
          kind: bpcs
          frequency: 0.1 /y
          uses: [PT-111, PV-111]
          modifiers: {ignition: 0.3, occupied: 0.1}

  - id: H-103
    title: Flame-out on liquid in the fuel, then an explosion
    functions: [SIF-103]
    lopa:
      tolerable_frequency: 1e-5 /y
      causes:
        - id: condensate-carries-over
          kind: equipment
          frequency: 0.1 /y
          uses: [V-110]
          modifiers: {ignition: 0.3, occupied: 0.1}

  - id: H-104
    title: Tube rupture on loss of feed
    functions: [SIF-104]
    lopa:
      tolerable_frequency: 1e-4 /y
      causes:
        - id: feed-control-closes
          kind: bpcs
          frequency: 0.1 /y
          uses: [FT-114, FV-114]
          modifiers: {occupied: 0.4}
          layers:
            - {id: SIF-105, kind: sif, pfd: 0.1}   # it closes the same valves, which count once

  - id: H-105
    title: Coking and tube failure on overfiring
    functions: [SIF-105]
    lopa:
      tolerable_frequency: 1e-3 /y
      causes:
        - id: temperature-control-fails
          kind: bpcs
          frequency: 0.1 /y
          uses: [TT-115]
          modifiers: {occupied: 0.4}

  - id: H-106
    title: A fuel-rich firebox, then an explosion
    functions: [SIF-106]
    lopa:
      tolerable_frequency: 1e-5 /y
      causes:
        - id: fan-stops
          kind: equipment
          frequency: 0.1 /y
          uses: [C-106]
          modifiers: {ignition: 0.3, occupied: 0.1}

  - id: H-107
    title: Hot gas escapes from the firebox
    functions: [SIF-107]
    lopa:
      tolerable_frequency: 1e-4 /y
      causes:
        - id: damper-closes
          kind: mechanical
          frequency: 0.05 /y
          uses: [HV-107]
          modifiers: {occupied: 0.1}

  - id: H-108
    title: Unburnt pilot gas collects
    functions: [SIF-108]
    lopa:
      tolerable_frequency: 1e-4 /y
      causes:
        - id: regulator-fails
          kind: equipment
          frequency: 0.05 /y
          uses: [PCV-108]
          modifiers: {ignition: 0.1}

  - id: H-201
    title: Separator rupture
    functions: [SIF-201]
    lopa:
      tolerable_frequency: 1e-5 /y
      causes:
        - id: pressure-control-closes
          kind: bpcs
          frequency: 0.1 /y
          uses: [PT-211, PV-211]
          layers:
            - {id: PSV-201, kind: relief, pfd: 0.01}

  - id: H-202
    title: Liquid carries over to the compressor
    functions: [SIF-202]
    lopa:
      tolerable_frequency: 1e-3 /y
      causes:
        - id: level-control-closes
          kind: bpcs
          frequency: 0.1 /y
          uses: [LT-212, LV-212]
          layers:
            - {id: LAH-213, kind: alarm, pfd: 0.1, uses: [LT-213], time_available: 20 min}

  - id: H-203
    title: Gas blows by to the tank
    functions: [SIF-203]
    lopa:
      tolerable_frequency: 1e-4 /y
      causes:
        - id: level-control-opens
          kind: bpcs
          frequency: 0.1 /y
          uses: [LT-212, LV-212]
          modifiers: {ignition: 0.1}

  - id: H-204
    title: The export line bursts
    functions: [SIF-204]
    lopa:
      tolerable_frequency: 5e-5 /y
      causes:
        - id: line-blocked-in
          kind: operator
          frequency: 0.1 /y
          uses: [HV-204]
          layers:
            - {id: PSV-204, kind: relief, pfd: 0.01}
