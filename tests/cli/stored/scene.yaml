format: 1
numbers: {door: 1.6, post: door / 2}
step: 0.05
duration: 8
walls:
  - [[0, -4], [12, -4]]
  - [[0, 4], [12, 4]]
  - [[6, -4], [6, -post]]
  - [[6, post], [6, 4]]
map: annex.wkt
obstacles:
  - {circle: [3, 2.5, 0.3]}
  - {rect: [8, -3.5, 9, -3]}
  - {polygon: [[8, 3], [9, 3], [8.5, 3.6]]}
zones:
  hall: {rect: [0, -4, 12, 4]}
  west: &side {rect: [0, -3, 2, 3]}
  entrance: *side
  east: {polygon: [[10, -3], [12, -3], [12, 3], [10, 3]]}
  kiosk: {circle: [8, 1.5, 0.8]}
people:
  - name: ann
    at: [3, {uniform: [-0.5, 0.5]}]
    velocity: [0.5, 0]
    speed: {normal: [1.2, 0.2]}
    radius: 0.22
    mass: 70
    group: pair
    tags: [guests]
    goal: east
    via: [[6, 0]]
    on_arrival: stay
  - {name: bob, at: [3, -1.2], group: pair, tags: [guests], goal: east}
  - {name: cy, at: [11, -3.5], start: 2, goal: [9.5, -1.5], on_arrival: leave}
  - {name: dee, at: [1, 3.5], direction: [1, 0], speed: 0.4}
crowds:
  - {name: early, count: 3, in: west, goal: {east: 0.7, kiosk: 0.3}, group_sizes: {1: 0.5, 2: 0.5}}
  - {name: late, rate: 0.4, until: 5, in: entrance, goal: east, speed: {uniform: [1, 1.5]}}
observed: {tracks: tracks.csv, at: 4, groups: none, radius: 0.25, mass: 75, tags: [tracked]}
destinations: [east, [60, 20], {at: [-20, 20], weight: 3}]
objects:
  - {name: bag, owner: ann, at: [4.5, 0], from: passing, until: 7}
cameras:
  area: hall
  cell: 1
  alpha: 0.4
  memory: 2
  crowded: 2
  threshold: 0.2
  people_threshold: 0.3
  interval: 0.25
  window: 5
  gap: absolute
  seed: 1
  devices:
    - name: gate
      at: [0.3, -3.7]
      pan: 45
      height: 4
      optics:
        resolution: [64, 40]
        distortion: {k1: -0.1}
        noise: {deviation: 0.01}
        detection: {misses: 0.05, noise: 0.5}
    - {name: mast, type: ptz, at: [11.5, 3.5], pan: 225, zoom: [40, 90]}
    - {name: kite, type: drone, at: [7, 0]}
detector: library:detector
model:
  kind: sfm
  law: helbing
  tau: 0.5
  wall: {A: 200, B: 0.1}
  noise: {force: 0.1}
