# Tracks to fit a potential to: people cross a square from all sides, each to a point of their own. There is no noise
# and no contact, so the law is all that turns them aside.
format: 1
step: 0.01
duration: 400

zones:
  west: {rect: [-7, -2, -6, 2]}
  east: {rect: [6, -2, 7, 2]}
  south: {rect: [-2, -7, 2, -6]}

crowds:
  - {name: eastward, in: west, rate: 0.15, goal: [{uniform: [8, 9]}, {uniform: [-2, 2]}]}
  - {name: westward, in: east, rate: 0.15, goal: [{uniform: [-9, -8]}, {uniform: [-2, 2]}]}
  - {name: northward, in: south, rate: 0.15, goal: [{uniform: [-2, 2]}, {uniform: [8, 9]}]}

model:
  law: elliptical
  noise: none
  contact: {k1: 0, k2: 0}
