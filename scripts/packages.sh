# shellcheck shell=bash
# The Debian 12 packages that each job needs. Sourced by the other scripts.
# shellcheck disable=SC2034

core_packages=(g++ cmake ninja-build libboost-dev libtbb-dev libhwy-dev libfmt-dev libcli11-dev libyaml-cpp-dev
  libpugixml-dev nlohmann-json3-dev librandom123-dev libstb-dev libsqlite3-dev libeigen3-dev
  libutf8proc-dev libuchardet-dev libcereal-dev)
# LibTorch trains ten times slower on the reference BLAS.
training_packages=(libtorch-dev libopenblas0-openmp)
python_packages=("${core_packages[@]}" pybind11-dev python3-dev python3-numpy python3-venv)
install_test_packages=(git dpkg-dev file man-db zsh)
test_packages=("${python_packages[@]}" "${training_packages[@]}" "${install_test_packages[@]}"
  libgtest-dev libgmock-dev librapidcheck-dev libbenchmark-dev zlib1g-dev python3
  libopenmpi-dev openmpi-bin chromium time)
lint_packages=("${test_packages[@]}" clang-format clang-tidy flake8 mypy shellcheck eslint node-css-tree tidy)

# Installs those of the named packages that are missing, and says nothing if none is. Without dpkg it does nothing,
# and CMake reports what the system lacks.
install_packages() {
  command -v dpkg-query > /dev/null || return 0
  local states package missing=()
  states=$(dpkg-query --show --showformat='<${Package} ${db:Status-Status}>' "$@" 2> /dev/null || true)
  for package in "$@"; do
    [[ $states == *"<$package installed>"* ]] || missing+=("$package")
  done
  ((${#missing[@]} > 0)) || return 0

  local apt=(env DEBIAN_FRONTEND=noninteractive apt-get -qq -o DPkg::Lock::Timeout=300)
  if ((EUID != 0)); then
    if ! command -v sudo > /dev/null; then
      echo "error: there is no sudo here; as root, run: apt-get install ${missing[*]}" >&2
      return 1
    fi
    apt=(sudo "${apt[@]}")
  fi
  echo "Installing ${missing[*]}" >&2
  # One unreachable source makes the update fail, but the installation may still succeed.
  "${apt[@]}" update < /dev/null >&2 || true
  "${apt[@]}" install --yes --no-install-recommends "${missing[@]}" < /dev/null >&2
}
