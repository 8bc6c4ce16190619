# Sourced by the other scripts. All that it prints goes to standard error.
# shellcheck shell=bash

root=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)
build=${DGCC_BUILD:-$root/build}
venv=$build/venv
jobs=${DGCC_JOBS:-$(nproc)}

has() { command -v "$1" >/dev/null; }

fail() {
  echo "$0: $*" >&2
  exit 1
}

# The lines of apt-packages.txt in the groups named.
package_lines() {
  awk -v wanted=" $* " '/^\[/ { on = index(wanted, " " substr($1, 2, length($1) - 2) " "); next }
                        on && NF && !/^#/' "$root/scripts/apt-packages.txt"
}

has_header() {
  local folder
  for folder in /usr{,/local}/include{,/*,/*/serial} /usr/lib*/llvm*/include; do
    if [[ -e $folder/$1 ]]; then return 0; fi
  done
  return 1
}

missing_packages() {
  local package sign installed=""
  if has dpkg-query; then
    installed=$(dpkg-query -W -f '${db:Status-Status} ${Package};')
  fi
  package_lines "$@" | while read -r package sign; do
    if [[ -n $installed ]]; then
      [[ ";$installed" == *";installed $package;"* ]]
    elif [[ $sign == "<"* ]]; then
      has_header "${sign:1:-1}"
    else
      [[ -z $sign ]] || has "$sign"
    fi || echo "$package"
  done
}

# install_packages GROUP...: installs what is missing, or lists it where that cannot be done.
install_packages() {
  if [[ ${DGCC_INSTALL:-1} == 0 ]]; then return; fi
  local missing apt=(env DEBIAN_FRONTEND=noninteractive apt-get -q -o DPkg::Lock::Timeout=300)
  mapfile -t missing < <(missing_packages "$@" | sort -u)
  if ((${#missing[@]} == 0)); then return; fi
  if ((EUID != 0)); then apt=(sudo "${apt[@]}"); fi
  if has apt-get && has "${apt[0]}"; then
    echo "Installing ${missing[*]}" >&2
    "${apt[@]}" update >&2 || true  # One broken source need not stop the rest.
    if "${apt[@]}" install -y --no-install-recommends "${missing[@]}" >&2; then return; fi
  fi
  fail "these packages, as Debian names them, are missing:
$(printf '  %s\n' "${missing[@]}")
Install them; or, if they are there under other names, set DGCC_INSTALL=0."
}

# Puts the Python tools on PATH, installing them when their list has changed.
use_python_tools() {
  local list=$root/scripts/requirements.txt
  if [[ ${DGCC_INSTALL:-1} != 0 ]] && ! cmp -s "$list" "$venv/requirements.txt"; then
    python3 -m venv "$venv"
    "$venv/bin/python" -m pip install --quiet --disable-pip-version-check -r "$list" >&2
    cp "$list" "$venv/requirements.txt"
  fi
  export PATH=$venv/bin:$PATH
}

is_configured() { [[ -e $1/build.ninja || -e $1/Makefile ]]; }

# configure SOURCE FOLDER [OPTION...]: the tools are chosen only the first time.
configure() {
  local source=$1 folder=$2 tools=()
  shift 2
  if [[ ! -e $folder/CMakeCache.txt ]]; then
    tools=(-G Ninja -DCMAKE_BUILD_TYPE=Release
      "-DCMAKE_C_COMPILER=${CC:-clang-19}" "-DCMAKE_CXX_COMPILER=${CXX:-clang++-19}")
    if has ccache; then tools+=(-DCMAKE_CXX_COMPILER_LAUNCHER=ccache); fi
    if has ld.lld-19 && [[ -z ${CXX:-} ]]; then
      tools+=(-DCMAKE_{EXE,SHARED,MODULE}_LINKER_FLAGS=-fuse-ld=lld)
    fi
  fi
  cmake -S "$source" -B "$folder" --log-level=WARNING "${tools[@]}" "$@" >&2
}

configure_with_tests() { configure "$root" "$build" -DDGCC_TESTS=ON -DDGCC_WERROR=ON; }

# Builds the command and the library alone, silently if they are up to date. Of several scripts
# that start at once, one builds.
build_command() {
  mkdir -p "$build"
  (
    if has flock; then flock 9; fi
    is_configured "$build" || configure "$root" "$build" -DDGCC_TESTS=OFF
    cmake --build "$build" --parallel "$jobs" --target dgcc |
      sed -u -e '/Re-checking globbed/d' -e '/no work to do/d' >&2
  ) 9>"$build/.lock"
}
