# Six cameras over a square of 60 by 60 m that 400 people cross: the setting of Bisagno's thesis, chapter 3.
# With `--set numbers.stream=1` they come as one stream from the west, and not from everywhere to everywhere.
format: 1
numbers: {stream: 0}
step: 0.25
duration: 60
zones:
  square: {rect: [0, 0, 60, 60]}
  gate:   {rect: [-40, 26, 0, 34]}
people:
  - {name: child, at: [20, 30], goal: [58, 30], speed: {uniform: [0.5, 0.7]}}
crowds:
  - name: strollers
    count: 399 * (1 - stream)
    in: square
    on_arrival: stay
    via: [[{uniform: [0, 60]}, {uniform: [0, 60]}], [{uniform: [0, 60]}, {uniform: [0, 60]}]]
    goal: [{uniform: [0, 60]}, {uniform: [0, 60]}]
  - {name: marchers, count: 399 * stream, in: gate, direction: [1, 0]}
cameras:
  area: square
  alpha: 0.5
  memory: 3
  crowded: 2
  threshold: 0.2
  devices:
    - {name: fixed_sw, type: fixed, at: [5, 5], pan: 45}
    - {name: fixed_ne, type: fixed, at: [55, 55], pan: 225}
    - {name: ptz_south, type: ptz, at: [20, 23], pan: 90}
    - {name: ptz_north, type: ptz, at: [40, 37], pan: 270}
    - {name: drone_nw, type: drone, at: [15, 45], height: 7, tilt: 90}
    - {name: drone_se, type: drone, at: [45, 15], height: 7, tilt: 90}
