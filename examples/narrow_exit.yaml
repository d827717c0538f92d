# A laboratory experiment of Forschungszentrum Juelich (doi:10.34735/ped.2018.1, run 040_c_56_h-): 75 people wait in a
# space 5.6 m wide, and leave it through a passage 0.5 m wide and 1.1 m long.
format: 1
duration: 150

walls:
  - [[-0.25, -1.1], [-0.25, -0.15], [-0.4, 0], [-2.8, 0], [-2.8, 6.7]]
  - [[0.25, -1.1], [0.25, -0.15], [0.4, 0], [2.8, 0], [2.8, 6.7]]

zones:
  waiting: {rect: [-2.8, 0, 2.8, 6.7]}
  out: {rect: [-2, -3, 2, -2]}

crowds:
  - {name: visitors, count: 75, in: waiting, goal: out}
