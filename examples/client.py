"""Walks on the planner's advice past someone who comes head on. Usage: python3 client.py [PROGRAM]"""
import json
import subprocess
import sys

STEP: float = 0.2
at: list[float] = [0, 0]
command: list[str] = [*(sys.argv[1:] or ["crowdcheck"]), "plan", "--stream", "--speed", "1.2"]
with subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True) as planner:
    assert planner.stdin and planner.stdout
    for time in (k * STEP for k in range(100)):
        view = {"time": time, "user": {"at": at}, "goal": [8, 0], "people": [{"at": [9 - time, 0]}]}
        print(json.dumps(view), file=planner.stdin, flush=True)
        advice = json.loads(planner.stdout.readline())
        if "error" in advice:
            sys.exit(advice["error"])
        print(f"{time:4.1f} {at[0]:5.2f} {at[1]:5.2f} {advice['action']} {advice['probability']:.2f}")
        if advice["arrived"]:
            break
        at = [x + STEP * v for x, v in zip(at, advice["velocity"])]
