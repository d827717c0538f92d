# Fitted by crowdcheck. A scene takes it as `model: {fitted: FILE}`.
format: 1
fit:
  version: "0.1.0"
  recordings: [a.csv]
  earlier_recordings: []
  windows: 12
  seed: 0
  steps: 3
  keys: [history.smoothing, history.steadiness, history.turn, history.companions, history.rest, history.pull, history.usual_speed, history.error, history.roughness, history.grouped, history.crowding, noise.force, noise.stop, noise.set_off, mdp.alpha, mdp.speed_alpha, mdp.heading_inertia, mdp.speed_inertia, mdp.spread, mdp.speed_spread, mdp.A, mdp.B, mdp.gaze, mdp.cohesion, mdp.distance, group.spacing]
model:
  kind: mdp
  law: helbing
  tau: 0.5
  top_speed: 3
  helbing:
    A: 130
    B: 0.262
    lambda: 0.0288
  moussaid:
    A: 4.5
    gamma: 0.35
    lambda: 2
    n: 2
    n_prime: 3
  elliptical:
    V0: 2.1
    sigma: 0.3
  contact:
    k1: 120000
    k2: 24000
  wall:
    A: 200
    B: 0.1
  group:
    gaze: 0.00708
    cohesion: 0.25
    spacing: 0.1
    distance: 0.7
  noise:
    force: 0.109
    intent: 0.185
    start: 0.01
    stop: 0.0185
    set_off: 0.02
    intent_memory: 4.72
    intent_spread: 0.65
    intent_shared: 0.95
    intent_along: 0.568
    intent_still: 0.00103
    intent_power: 0.5
    start_velocity: 1
    set_off_speed: 0.6
  history:
    seconds: 2.8
    smoothing: 0.5
    steadiness: 0.092
    turn: 0.217
    companions: 0.2
    rest: 0.0922
    pull: 0.0544
    usual_speed: 1.41
    error: 0.326
    roughness: 0.184
    crowding: 0.193
    grouped: 1
    standing: 0.2
  goals:
    beta: 7.97
    unknown: 0.186
    seconds: 1.6
    settle: 4.18
    cell: 0.15
    clearance: 0.3
    reach: 0.5
    stay: 0.363
  mdp:
    step: 0.25
    alpha: 9.2
    speed_alpha: 9.21
    heading_inertia: 1.84
    speed_inertia: 1.84
    spread: 0.538
    speed_spread: 0.109
    A: 0.3
    B: 0.3
    lambda: 0
    groups: 1
    gaze: 0.05
    view: 1.57
    cohesion: 0.1
    distance: 1
    haste: 1
    shared: 0.7
