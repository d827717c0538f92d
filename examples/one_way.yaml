# A laboratory experiment of Forschungszentrum Juelich (HERMES 2009, run uo-050-180-180): people file into a corridor
# 1.8 m wide at 1.16 a second, and all walk the same way.
format: 1
duration: 50

walls:
  - [[0, -6], [0, 8]]
  - [[1.8, -6], [1.8, 8]]

zones:
  entrance: {rect: [0.3, 7, 1.5, 8]}
  middle: {rect: [0, -2, 1.8, 2]}
  end: {rect: [0, -7, 1.8, -6]}

crowds:
  - {name: walkers, rate: 1.16, in: entrance, goal: end}
