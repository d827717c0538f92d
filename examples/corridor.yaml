# A grandmother, her son and his daughter walk the length of a station corridor just as a train lets out its
# passengers at the far end.
format: 1
duration: 40

walls:
  - [[-2, 0], [22, 0]]
  - [[-2, 5], [22, 5]]
obstacles:
  - {circle: [10, 2.5, 0.3]}  # A pillar halfway.

zones:
  west: {rect: [-2, 0, 0.5, 5]}
  east: {rect: [17, 0, 22, 5]}
  platform: {rect: [12, 0, 22, 5]}

people:
  - {name: gran, at: [1.5, 1.0], goal: east, speed: {normal: [0.9, 0.1]}, group: family, tags: [frail]}
  - {name: dad, at: [1.5, 1.7], goal: east, speed: {normal: [1.1, 0.1]}, group: family}
  - {name: mia, at: [0.9, 1.35], goal: east, speed: {normal: [1.1, 0.2]}, radius: 0.15, group: family}

crowds:
  - {name: commuters, count: 14, in: platform, goal: west, group_sizes: {1: 0.7, 2: 0.3}}
