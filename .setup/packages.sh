# shellcheck shell=bash disable=SC2034 # the lists are for the scripts that source this one
# Debian's packages.

build_packages=(g++ make cmake libopenmpi-dev openmpi-bin libhdf5-openmpi-dev libyaml-cpp-dev
  libfmt-dev libcli11-dev libpng-dev libtiff-dev zlib1g-dev libeigen3-dev xz-utils)
test_packages=(libgtest-dev libgmock-dev python3-pytest python3-numpy python3-scipy python3-h5py
  python3-yaml python3-jsonschema python3-pil python3-matplotlib python3-paraview xvfb xauth
  python3-dev pybind11-dev python3-mpi4py python3-nbclient python3-ipykernel time)
benchmark_packages=(libbenchmark-dev python3-venv python3-dev time)

is_installed() {
  [[ $(dpkg-query --show --showformat '${db:Status-Status}\n' "$1" 2>/dev/null) =~ (^|$'\n')installed ]]
}

# Without the right to install, the work goes on, since modules or Spack may provide the same.
# Should it then fail, the last words say what to ask for.
install_packages() {
  local package missing=() as_root=()
  if ! command -v apt-get >/dev/null; then
    go_on_without "This system has no apt-get. Kolloid needs its equivalents of: $*"
    return
  fi
  for package in "$@"; do is_installed "$package" || missing+=("$package"); done
  ((${#missing[@]})) || return 0

  say "About to install from Debian: ${missing[*]}"
  if ((EUID != 0)); then
    as_root=(sudo)
    if ! command -v sudo >/dev/null || ! { sudo -n true 2>/dev/null || sudo -v; }; then
      go_on_without "You cannot install packages here. Ask an administrator to run:" \
        "  apt-get install --no-install-recommends ${missing[*]}"
      return
    fi
  fi
  # One unreachable repository of a third party is no reason to stop.
  "${as_root[@]}" apt-get -qq update || true
  quietly "${as_root[@]}" env DEBIAN_FRONTEND=noninteractive \
    apt-get install --yes --no-install-recommends "${missing[@]}"
}

go_on_without() {
  advice=$(printf '%s\n' "$@" "or load your own, as docs/install.md describes.")
  printf '%s\n' "$advice" >&2
  say "Trying with what is here"
  trap '(($? == 0)) || printf "\n%s\n" "$advice" >&2' EXIT
}
