# Edith walks slowly with a frame. She and two companions cross a station hall from the entrance to the lift, while
# travellers hurry across their way from both sides. A stretch of the floor has just been mopped.
format: 1
duration: 40

walls:
  - [[0, 0], [16, 0], [16, 12], [0, 12], [0, 0]]

obstacles:
  - {circle: [5, 9, 0.4]}  # Pillars.
  - {circle: [11, 9, 0.4]}

zones:
  west: {rect: [0.3, 3, 2, 7]}
  east: {rect: [14, 3, 15.7, 7]}
  lift: {rect: [7, 10.5, 9, 11.7]}
  wet: {circle: [7.2, 8.2, 0.6]}

people:
  - {name: edith, at: [8, 2.5], velocity: [0, 0.6], goal: lift, speed: 0.8, radius: 0.3, group: family}
  - {name: tom, at: [7.3, 2.4], velocity: [0, 0.6], goal: lift, speed: 0.9, group: family}
  - {name: priya, at: [8.7, 2.4], velocity: [0, 0.6], goal: lift, speed: 0.9, group: family}
  - {name: porter, at: [11.5, 4.4], velocity: [-1.3, 0], goal: west, speed: {normal: [1.3, 0.1]}, on_arrival: leave}

crowds:
  - {name: eastbound, count: 2, rate: 0.15, in: west, goal: east, group_sizes: {1: 0.7, 2: 0.3}}
  - {name: westbound, count: 2, rate: 0.15, in: east, goal: west}
