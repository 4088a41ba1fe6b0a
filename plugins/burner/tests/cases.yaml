x-spec: &spec {silcheck: 1, id: TEST}
x-trip: &trip {id: F, target: {sil: 2}, extensions: {burner: {duty: flame-failure}}}
x-purge: &purge {id: F, target: {sil: 1}, subsystems: [{id: fan}]}

cases:
  - name: a response of four seconds
    rule: burner/flame-response
    expect: pass
    spec: {<<: *spec, functions: [{<<: *trip, subsystems: [{id: all, response_time: 4 s}]}]}
  - name: a slower one
    rule: burner/flame-response
    expect: fail
    says: 4.1 s is above the 4 s limit
    spec: {<<: *spec, functions: [{<<: *trip, subsystems: [{id: all, response_time: 4.1 s}]}]}
  - name: no response time
    rule: burner/flame-response
    expect: unknown
    spec: {<<: *spec, functions: [{<<: *trip, subsystems: [{id: all}]}]}
  - name: two valves
    rule: burner/double-block
    expect: pass
    spec: {<<: *spec, functions: [{<<: *trip, subsystems: [{id: valves, role: final, voting: 1oo2}]}]}
  - name: one valve
    rule: burner/double-block
    expect: fail
    spec: {<<: *spec, functions: [{<<: *trip, subsystems: [{id: valve, role: final}]}]}
  - name: four air changes
    rule: burner/purge
    expect: pass
    spec: {<<: *spec, functions: [{<<: *purge, extensions: {burner: {duty: purge, air_changes: 4}}}]}
  - name: fewer
    rule: burner/purge
    expect: fail
    spec: {<<: *spec, functions: [{<<: *purge, extensions: {burner: {duty: purge, air_changes: 3.9}}}]}
  - name: no burner duty
    rule: burner/purge
    expect: not-applicable
    spec: {<<: *spec, functions: [*purge]}
