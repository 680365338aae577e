# shellcheck shell=bash
# Sourced by the scripts: installs what is missing, and configures and builds.

root=$(CDPATH='' cd -- "$(dirname -- "${BASH_SOURCE[0]}")/../.." && pwd -P)
build=$root/build
mapfile -t python_modules <"$root/scripts/lib/python-modules.txt"

# shellcheck disable=SC2034 # for the scripts that source this file
{
  build_packages=(g++ cmake ninja-build pkg-config git ca-certificates openmpi-bin libopenmpi-dev libhdf5-dev
    libyaml-cpp-dev libcli11-dev libfmt-dev zlib1g-dev libxxhash-dev librandom123-dev libhwy-dev libcadical-dev
    nlohmann-json3-dev libpugixml-dev libarchive-dev libutf8proc-dev pybind11-dev python3-dev python3
    "${python_modules[@]/#/python3-}")
  test_packages=(libgtest-dev libgmock-dev curl procps python3-pytest python3-yaml python3-jsonschema python3-pip
    python3-setuptools python3-wheel python3-venv python3-networkx python3-igraph)
  test_modules=(pytest yaml jsonschema setuptools wheel networkx igraph)
  tidy_packages=(clang clang-tidy libomp-dev)
}

say() { printf '%s\n' "$*" >&2; }
have() { command -v "$1" >/dev/null; }

# The cores that this process may use. nproc alone would obey OMP_NUM_THREADS.
cores() { env -u OMP_NUM_THREADS -u OMP_THREAD_LIMIT nproc; }

as_root() {
  if ((EUID == 0)); then "$@"; else sudo "$@"; fi
}

# sudo asks only administrators for a password, so that it raises no alarm on a cluster.
can_use_apt() {
  [[ -z ${TSSLAB_NO_INSTALL:-} ]] && have apt-get || return 1
  ((EUID == 0)) && return
  have sudo && [[ " $(id -nG) " =~ \ (sudo|admin|wheel|adm)\  ]] && { [[ -t 0 ]] || sudo -n true 2>/dev/null; }
}

# Installs those of the Debian packages that are missing, if it may. A failure is left to the steps that need them,
# which name what is missing.
install_packages() {
  can_use_apt || return 0
  local package missing=() offered=()
  for package; do
    [[ $(dpkg-query -W -f '${db:Status-Status}' "$package" 2>/dev/null) == installed* ]] || missing+=("$package")
  done
  ((${#missing[@]} > 0)) || return 0
  say "Installing ${missing[*]}"
  as_root apt-get -qq update >&2 || true
  for package in "${missing[@]}"; do
    if apt-cache show "$package" 2>/dev/null | grep '^Version:' >/dev/null; then offered+=("$package"); fi
  done
  as_root env DEBIAN_FRONTEND=noninteractive apt-get -qq -o DPkg::Lock::Timeout=300 install --no-install-recommends \
    "${offered[@]}" >/dev/null || say "apt-get failed; going on with what is installed."
}

# missing_modules PYTHON MODULE...
missing_modules() {
  "$1" -c 'import importlib.util as u, sys
print(*[m for m in sys.argv[1:] if not u.find_spec(m)], *["Python>=3.10"][sys.version_info >= (3, 10):])' "${@:2}"
}

# Sets `python` to an interpreter that has these modules. If there is none, it makes a virtual environment.
find_python() {
  local candidate lacks venv=$build/venv base="" report=""
  for candidate in ${TSSLAB_PYTHON:+"$TSSLAB_PYTHON"} "$venv/bin/python" /usr/bin/python3 python3; do
    lacks=$(missing_modules "$candidate" "$@" 2>/dev/null) || continue
    python=$(command -v "$candidate")
    [[ -n $lacks ]] || return 0
    [[ $candidate == "$venv"/* ]] && continue
    [[ $lacks == *Python* ]] || base=${base:-$python}
    report+=$'\n'"  $python lacks $lacks"
  done
  python=$venv/bin/python
  if [[ -n $base && -z ${TSSLAB_NO_INSTALL:-} ]]; then
    say "Installing Python libraries in $venv"
    "$base" -m venv "$venv" >&2 && "$python" -m pip install --quiet --retries 1 "${@/#yaml/PyYAML}" >&2 && return
  fi
  say "No Python 3 has the libraries $*.$report"
  say "Install them for a Python of your choice, and set TSSLAB_PYTHON to it."
  python=""
  return 1
}

require_tools() {
  local missing=()
  have cmake || missing+=("CMake 3.22 or later (cmake)")
  have "${CXX:-c++}" || have g++ || have clang++ || missing+=("a C++20 compiler (g++)")
  have ninja || have make || missing+=("Ninja or make (ninja-build)")
  ((${#missing[@]} > 0)) || return 0
  say "These tools are missing; Debian's and Ubuntu's packages are in brackets:"
  printf '  %s\n' "${missing[@]}" >&2
  say "Install them, or load their modules. docs/installing.md lists the libraries too."
  exit 1
}

# cache_value FOLDER NAME
cache_value() { sed -n "s/^$2:[A-Z]*=//p" "$1/CMakeCache.txt"; }

# configure PRESET FOLDER CMAKE_ARGUMENT...
# A folder that is already configured keeps its settings, but for the arguments.
configure() {
  local folder=$2 first=()
  require_tools
  if [[ -f $folder/CMakeCache.txt && ! $(cache_value "$folder" CMAKE_CACHEFILE_DIR) -ef $folder ]]; then
    rm -f "$folder/CMakeCache.txt" # the checkout was moved or copied
  fi
  if [[ ! -f $folder/CMakeCache.txt ]]; then
    first=(--preset "$1")
    if have ninja && [[ -z ${CMAKE_GENERATOR:-} ]]; then first+=(-G Ninja); fi
    # An older release's packages may be absent or too old.
    if can_use_apt; then first+=(-DTSSLAB_FETCH=ON); fi
  fi
  mkdir -p "$folder"
  (cd "$root" && cmake "${first[@]}" -S . -B "$folder" "${@:3}" >"$folder/configure.log")
}

# compile FOLDER TARGET...
compile() {
  local jobs
  jobs=$(cores)
  cmake --build "$1" --parallel "${CMAKE_BUILD_PARALLEL_LEVEL:-$((jobs < 8 ? jobs : 8))}" --target "${@:2}" >&2
}

# Lets the launcher run as root, as in a container, and count hardware threads as cores.
allow_local_mpi() {
  export OMPI_ALLOW_RUN_AS_ROOT=1 OMPI_ALLOW_RUN_AS_ROOT_CONFIRM=1
  export OMPI_MCA_rmaps_base_oversubscribe=1 PRTE_MCA_rmaps_default_mapping_policy=:oversubscribe
  have ssh || export OMPI_MCA_plm_rsh_agent=""
}

# help_if_asked "$@": prints the comment at the top of the calling script.
help_if_asked() {
  [[ ${1:-} == -h || ${1:-} == --help ]] || return 0
  sed -n '2,/^[^#]/s/^# \{0,1\}//p' "$0"
  exit 0
}
