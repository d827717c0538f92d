# Two streams meet in a corridor that is 4 m wide. Both enter anywhere across it, and nobody is told which side to take.
# Compare with --set model.diamond.asymmetry=0, or with a negative one.
format: 1
duration: 60

walls:
  - [[-22, -2], [22, -2]]
  - [[-22, 2], [22, 2]]

zones:
  west_end: {rect: [-22, -2, -21, 2]}
  west_door: {rect: [-20, -2, -18, 2]}
  middle: {rect: [-10, -2, 10, 2]}
  east_door: {rect: [18, -2, 20, 2]}
  east_end: {rect: [21, -2, 22, 2]}

crowds:
  - {name: eastward, in: west_door, rate: 1, goal: east_end}
  - {name: westward, in: east_door, rate: 1, goal: west_end}

model:
  law: diamond
  diamond: {V0: 5, stretch: 2, asymmetry: 0.35}
