"""Leave-one-out accuracy of a network on ETH and UCY: each scene is scored with weights trained on the others.

    held_out.py DATA lstm [--folds eth,hotel] [--maps] [--seeds 3] [-- OPTIONS OF TRAIN]

DATA has the folders eth-ucy/ and biwi/. The program is $CROWDCHECK, or else scripts/run.
"""

import argparse
import json
import os
import subprocess
import sys
from pathlib import Path
from statistics import fmean
from tempfile import TemporaryDirectory
from typing import Any

PROGRAM = os.environ.get("CROWDCHECK", str(Path(__file__).resolve().parents[2] / "scripts" / "run"))
FOLDS = {
    "eth": ["biwi_eth"],
    "hotel": ["biwi_hotel"],
    "univ": ["students001", "students003"],
    "zara1": ["crowds_zara01"],
    "zara2": ["crowds_zara02"],
}
ONLY_TRAINED_ON = {"zara3": ["crowds_zara03"], "uni": ["uni_examples"]}


def recording_arguments(options: argparse.Namespace, name: str) -> list[str]:
    files = "+".join(str(options.data / "eth-ucy" / f"{stem}.txt") for stem in (FOLDS | ONLY_TRAINED_ON)[name])
    walls = options.data / "biwi" / name / "map.xml"
    return [files, "--map", str(walls) if options.maps and walls.exists() else ""]


def run(*words: str) -> Any:
    done = subprocess.run([PROGRAM, *words, "--interval", "0.4", "--threads", "1", "--json"],
                          capture_output=True, text=True)
    if done.returncode != 0:
        sys.exit(done.stderr)
    return json.loads(done.stdout)


def numbers_in(scores: dict[str, Any], prefix: str = "") -> dict[str, float]:
    numbers = {}
    for key, value in scores.items():
        if isinstance(value, dict):
            numbers.update(numbers_in(value, f"{prefix}{key}."))
        elif isinstance(value, (int, float)):
            numbers[prefix + key] = float(value)
    return numbers


def score(options: argparse.Namespace, fold: str, seed: int) -> dict[str, float]:
    others = [word for name in FOLDS | ONLY_TRAINED_ON if name != fold for word in recording_arguments(options, name)]
    with TemporaryDirectory() as folder:
        weights = f"{folder}/{fold}.safetensors"
        run("train", options.network, *others, "-o", weights, "--seed", str(seed), *options.train)
        report = run("evaluate", *recording_arguments(options, fold), "--model", options.network,
                     "--set", f"model.weights={weights}", "--runs", "64")
    return numbers_in(report["mean"]["scores"])


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("data", type=Path)
    parser.add_argument("network", choices=["lstm", "gan"])
    parser.add_argument("--folds", default=",".join(FOLDS))
    parser.add_argument("--maps", action="store_true", help="give eth and hotel their walls")
    parser.add_argument("--seeds", type=int, default=1, help="train so many times")
    own = sys.argv.index("--") if "--" in sys.argv else len(sys.argv)
    options = parser.parse_args(sys.argv[1:own], argparse.Namespace(train=sys.argv[own + 1:]))
    columns = {f"{fold}/{seed}": score(options, fold, seed)
               for fold in options.folds.split(",") for seed in range(options.seeds)}
    print(f"{'':32}", *(f"{name:>8}" for name in [*columns, "mean"]))
    for key in next(iter(columns.values())):
        values = [column.get(key, float("nan")) for column in columns.values()]
        print(f"{key:32}", *(f"{value:8.3f}" for value in [*values, fmean(values)]))


if __name__ == "__main__":
    main()
