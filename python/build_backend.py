"""Builds the package for pip (PEP 517). It needs only Python, CMake and the system's libraries, so it works offline.

CMAKE_ARGS in the environment adds to CMake's arguments, and CMAKE_BUILD_PARALLEL_LEVEL limits its jobs.
"""

import base64
import hashlib
import io
import os
import re
import shlex
import shutil
import subprocess
import sys
import sysconfig
import tarfile
import tempfile
import tomllib
import zipfile
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
PROJECT = tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]
VERSION = re.findall(r"project\(crowdcheck VERSION (\S+)", (ROOT / "CMakeLists.txt").read_text())[0]
STEM = f"crowdcheck-{VERSION}"
INFO = f"{STEM}.dist-info"


def metadata() -> bytes:
    fields = [("Metadata-Version", "2.1"), ("Name", PROJECT["name"]), ("Version", VERSION),
              ("Summary", PROJECT["description"]), ("Requires-Python", PROJECT["requires-python"]),
              *(("Requires-Dist", one) for one in PROJECT["dependencies"])]
    return "".join(f"{name}: {value}\n" for name, value in fields).encode()


def lacking(cause: str) -> SystemExit:
    script = 'source scripts/packages.sh && echo "${python_packages[*]}"'
    packages = subprocess.check_output(["bash", "-c", script], cwd=ROOT, text=True).strip()
    return SystemExit(f"error: {cause}. crowdcheck is compiled against the system's libraries. On Debian or Ubuntu:\n"
                      f"    sudo apt-get install {packages}")


def compile_package(build: Path) -> Path:
    if shutil.which("cmake") is None:
        raise lacking("there is no cmake here")
    options = {"Python_EXECUTABLE": sys.executable, "CROWDCHECK_PYTHON": "ON", "CROWDCHECK_JOIN": "ON",
               "CROWDCHECK_WERROR": "OFF", "CROWDCHECK_MPI": "OFF", "CROWDCHECK_TRAIN": "OFF",
               "CROWDCHECK_INSTALL": "OFF"}
    configure = ["cmake", "-S", str(ROOT), "-B", str(build), *(["-G", "Ninja"] if shutil.which("ninja") else []),
                 *(f"-D{name}={value}" for name, value in options.items()),
                 *shlex.split(os.environ.get("CMAKE_ARGS", "")), "--log-level=WARNING"]
    if subprocess.run(configure).returncode != 0:
        raise lacking("CMake lacks something, which it names above")
    jobs = os.environ.get("CMAKE_BUILD_PARALLEL_LEVEL") or str(len(os.sched_getaffinity(0)))
    if subprocess.run(["cmake", "--build", build, "--target", "crowdcheck_python", "--parallel", jobs]).returncode != 0:
        raise lacking("the compiler failed, perhaps for want of a header")
    return build / "python" / "crowdcheck"


def record_line(name: str, data: bytes) -> str:
    digest = base64.urlsafe_b64encode(hashlib.sha256(data).digest()).rstrip(b"=").decode()
    return f"{name},sha256={digest},{len(data)}\n"


def prepare_metadata_for_build_wheel(metadata_directory: str, config_settings: object = None) -> str:
    """Lets pip find that a dependency cannot be had before minutes are spent on compiling."""
    (Path(metadata_directory) / INFO).mkdir()
    (Path(metadata_directory) / INFO / "METADATA").write_bytes(metadata())
    return INFO


def build_wheel(wheel_directory: str, config_settings: object = None, metadata_directory: object = None) -> str:
    with tempfile.TemporaryDirectory() as build:
        files = {f"crowdcheck/{path.name}": path.read_bytes() for path in compile_package(Path(build)).iterdir()}
    python = f"cp{sysconfig.get_config_var('py_version_nodot')}"
    tag = f"{python}-{python}{sys.abiflags}-{re.sub(r'[-.]', '_', sysconfig.get_platform())}"
    files[f"{INFO}/METADATA"] = metadata()
    files[f"{INFO}/WHEEL"] = f"Wheel-Version: 1.0\nGenerator: crowdcheck\nRoot-Is-Purelib: false\nTag: {tag}\n".encode()
    record = "".join(record_line(name, data) for name, data in files.items()) + f"{INFO}/RECORD,,\n"
    with zipfile.ZipFile(Path(wheel_directory) / f"{STEM}-{tag}.whl", "w") as wheel:
        for name, data in {**files, f"{INFO}/RECORD": record.encode()}.items():
            entry = zipfile.ZipInfo(name)
            entry.external_attr = 0o100644 << 16
            wheel.writestr(entry, data, zipfile.ZIP_DEFLATED)
    return f"{STEM}-{tag}.whl"


def build_sdist(sdist_directory: str, config_settings: object = None) -> str:
    """Holds the files that git knows."""
    names = subprocess.check_output(["git", "ls-files", "-z"], cwd=ROOT, text=True).split("\0")[:-1]
    with tarfile.open(Path(sdist_directory) / f"{STEM}.tar.gz", "w:gz") as archive:
        for name in names:
            archive.add(ROOT / name, f"{STEM}/{name}")
        entry = tarfile.TarInfo(f"{STEM}/PKG-INFO")
        entry.size = len(metadata())
        archive.addfile(entry, io.BytesIO(metadata()))
    return f"{STEM}.tar.gz"
