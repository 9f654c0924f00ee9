# shellcheck shell=bash
# Shared by the scripts in this folder, which run from the root of the checkout.
set -euo pipefail
cd "$(dirname "${BASH_SOURCE[0]}")/.."

build_dir=${BOWSHOCK_BUILD_DIR:-build}
jobs=${BOWSHOCK_JOBS:-$(nproc)}
export build_dir jobs

# Open MPI refuses to run as root, as it is in most containers, unless told twice.
export OMPI_ALLOW_RUN_AS_ROOT=1 OMPI_ALLOW_RUN_AS_ROOT_CONFIRM=1

announce() { printf '\n== %s\n' "$*"; }

as_root() {
  if [[ $EUID -eq 0 ]]; then "$@"; else sudo "$@"; fi
}

# Installs those of the Debian packages that are missing.
install_packages() {
  if ! command -v dpkg-query >/dev/null; then
    echo "Not a Debian system; assuming that the equivalents of these are installed: $*"
    return
  fi
  local package missing=()
  for package in "$@"; do
    if [[ $(dpkg-query -W -f '${db:Status-Status}' "$package" 2>/dev/null) != installed ]]; then
      missing+=("$package")
    fi
  done
  [[ ${#missing[@]} -gt 0 ]] || return 0
  announce "Installing ${missing[*]}"
  as_root apt-get -qq update
  as_root env DEBIAN_FRONTEND=noninteractive \
    apt-get -qq -y --no-install-recommends -o Dpkg::Use-Pty=0 install "${missing[@]}" >/dev/null
}

# The project's files whose names match a pattern, separated by null characters.
project_files() {
  find . \( -name '.git' -o -path './build*' -o -path './results' \) -prune -o \
    -type f \( "$@" \) -printf '%P\0' | sort -z
}

find_nvcc() { command -v "${NVCC:-nvcc}" || command -v "${NVCC:-/usr/local/cuda/bin/nvcc}"; }

# Of this machine's GPUs, as 90 for sm_90, a line each.
present_architectures() {
  { nvidia-smi --query-gpu=compute_cap --format=csv,noheader 2>/dev/null || true; } |
    sed -En 's/^([0-9]+)\.([0-9])$/\1\2/p' | sort -u
}

# Debian's Trilinos is serial, but its source package holds the same version's other back ends.
sources=$(realpath -m "$build_dir/sources")
kokkos_source=${BOWSHOCK_KOKKOS_SOURCE:-$sources/kokkos}

debian_codename() { sed -n 's/^VERSION_CODENAME=//p' /etc/os-release; }

debian_mirror() {
  # shellcheck disable=SC2016  # apt expands it.
  apt-get indextargets --format '$(REPO_URI)' "Release: $(debian_codename)" | sort -u | sed -n 1p
}

# unpack_trilinos_source DIRECTORY TAR_OPTION...
unpack_trilinos_source() {
  [[ ! -d $1 ]] || return 0
  if ! compgen -G "$sources/trilinos_*.orig.tar.*" >/dev/null; then
    announce "Fetching Debian's source of Trilinos"
    install_packages xz-utils
    [[ -n $(debian_mirror) ]] || as_root apt-get -qq update
    mkdir -p "$sources/lists/partial" "$sources/download"
    echo "deb-src [signed-by=/usr/share/keyrings/debian-archive-keyring.gpg]" \
      "$(debian_mirror) $(debian_codename) main" >"$sources/sources.list"
    local apt=(apt-get -qq -o "Dir::Etc::SourceList=$sources/sources.list"
      -o Dir::Etc::SourceParts=- -o "Dir::State::Lists=$sources/lists" -o "Dir::Cache=$sources"
      -o "APT::Sandbox::User=$(id -un)")
    "${apt[@]}" update
    (cd "$sources/download" && "${apt[@]}" source --download-only trilinos)
    mv "$sources"/download/trilinos_*.orig.tar.* "$sources"
  fi
  # It gets its name only once it is whole.
  mkdir -p "$1.partial"
  tar -xf "$sources"/trilinos_*.orig.tar.* -C "$1.partial" "${@:2}"
  mv "$1.partial" "$1"
}

fetch_kokkos_source() {
  unpack_trilinos_source "$kokkos_source" --strip-components=3 --wildcards '*/packages/kokkos/core/src'
}
