# Three cameras watch a pair, a trio and two lone walkers cross a lobby, past a pillar, a kiosk and a bag.
# The cameras' small pictures render quickly, and their detectors are content with heads of 8 pixels.
format: 1
duration: 10

walls:
  - [[0, 0], [14, 0], [14, 9], [0, 9], [0, 0]]

obstacles:
  - {circle: [7, 4.3, 0.3]}
  - {rect: [5.5, 8.2, 8.5, 9]}

people:
  - {name: ada, at: [2.5, 2.2], goal: [13, 2.2], speed: 1.1, group: pair}
  - {name: bo, at: [2.5, 2.9], goal: [13, 2.9], speed: 1.1, group: pair}
  - {name: cy, at: [12, 5.6], goal: [1, 5.6], speed: 1, group: trio}
  - {name: di, at: [12, 6.3], goal: [1, 6.3], speed: 1, group: trio}
  - {name: eli, at: [12, 7], goal: [1, 7], speed: 1, group: trio}
  - {name: flo, at: [11, 1], goal: [1, 0.8], speed: 1.4}
  - {name: gus, at: [3, 7.5], goal: [12, 4.2], speed: 0.8}

objects:
  - {name: bag, owner: gus, at: [4.5, 7.6]}

cameras:
  area: {rect: [0, 0, 14, 9]}
  devices:
    - name: door
      at: [0.2, 4.5]
      height: 4.5
      tilt: 32
      range: 15
      optics:
        resolution: [640, 400]
        sensor_width: 6.4
        focal_length: 4.5
        distortion: {k1: -0.18, k2: 0.04}
        aberration: 0.003
        contrast: {low: 0.05, high: 0.95, adaptation: 1}
        noise: {deviation: 0.01}
        detection: {head: 8, misses: 0.05, noise: 0.5}
    - name: lifts
      at: [13.8, 4.5]
      height: 4.5
      pan: 180
      tilt: 32
      field_of_view: 75
      range: 15
      optics:
        resolution: [640, 400]
        detection: {head: 8, misses: 0.05, noise: 0.5}
    - name: dome
      type: ptz
      at: [7, 0.2]
      height: 4
      pan: 90
      tilt: 35
      field_of_view: 60
      zoom: [30, 70]
      optics:
        resolution: [640, 400]
        sensor_width: 36
        f_number: 1.4
        focus: 4
        slew: {pan: 30, tilt: 20, zoom: 10}
        detection: {head: 8, misses: 0.05, noise: 0.5}
