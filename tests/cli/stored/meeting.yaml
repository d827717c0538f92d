people:
  - {name: ann, at: [0, 0], velocity: [{uniform: [1, 1.4]}, 0]}
  - {name: bob, at: [5, 0.5], velocity: [-1.2, 0]}
