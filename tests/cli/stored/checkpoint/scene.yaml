# The checkpoints beside this file hold its digest, so it must never change.
people: [{name: ann, at: [0, 0], speed: 0}]
model: {noise: {force: 0.3}}
