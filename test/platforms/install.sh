#!/usr/bin/env bash
# Downloads the other platforms, or those that are named, into the user's cache. It needs no root, and skips what is there.
# They also need the packages that .ci/run lists for them: the emulators and the cross compilers.
set -euo pipefail
root=$(cd "$(dirname "$0")/../.." && pwd)
cache=${XDG_CACHE_HOME:-$HOME/.cache}/maybe-uninit

conda() {
  micromamba create --yes --quiet --override-channels -c conda-forge -p "$@"
}

# Unpacks Node for another processor. Debian 13 is the first with Node 20. An apt state of its own leaves the machine's alone.
debian() {
  local folder=$1 architecture=$2 state=$1/apt mirror package
  mirror=$(apt-get indextargets --no-release-info --format '$(REPO_URI)' | grep -m1 '/debian/$')
  mkdir -p "$state"/{lists,archives}/partial "$state/none"
  touch "$state/status"
  echo "deb [signed-by=/usr/share/keyrings/debian-archive-keyring.gpg] $mirror trixie main" >"$state/sources.list"
  # The machine's hooks would empty its own cache of packages.
  printf '#clear APT::Update::%s;\n' Pre-Invoke Post-Invoke Post-Invoke-Success >"$state/apt.conf"
  local apt=(
    apt-get -qq -c "$state/apt.conf" -o "APT::Architecture=$architecture" -o "APT::Architectures=$architecture" -o Acquire::Retries=3
    -o "Dir::State=$state" -o "Dir::State::status=$state/status" -o "Dir::Cache=$state"
    -o "Dir::Etc::SourceList=$state/sources.list" -o "Dir::Etc::SourceParts=$state/none"
  )
  "${apt[@]}" update --error-on=any
  "${apt[@]}" install --yes --download-only --no-install-recommends nodejs libsqlite3-0
  for package in "$state"/archives/*.deb; do dpkg -x "$package" "$folder"; done
  rm -r "$state"
  ln -s usr/lib "$folder/lib"
  # qemu would fall back on this machine's, which may list older libraries of that processor.
  touch "$folder/etc/ld.so.cache"
}

# npm installs only this machine's binary of koffi.
koffi() {
  local package=@koromix/koffi-$2 version
  version=$(node -p "require(process.argv[1]).packages['node_modules/$package'].version" "$root/package-lock.json")
  [[ -d $1/koffi/$version ]] && return
  mkdir -p "$1/koffi"
  tar -xzf "$1/koffi/$(npm pack --silent --pack-destination "$1/koffi" "$package@$version")" -C "$1/koffi"
  mv "$1/koffi/package" "$1/koffi/$version"
}

# once FOLDER COMMAND… runs a command on a folder, unless the same one has succeeded there.
once() {
  [[ $(cat "$1/installed" 2>/dev/null) == "${*:2}" ]] && return
  rm -rf "$1"
  "$2" "$1" "${@:3}"
  echo "${*:2}" >"$1/installed"
}

mkdir -p "$cache"
# Another run may be installing the same.
exec 9>"$cache/lock"
flock 9

(($#)) || set -- arm64 x86 windows emscripten clang
for name; do
  folder=$cache/$name
  case $name in
    arm64) once "$folder" debian arm64; koffi "$folder" linux-arm64 ;;
    x86) once "$folder" debian i386; koffi "$folder" linux-ia32 ;;
    windows) once "$folder" conda --platform win-64 nodejs=22.22.2; koffi "$folder" win32-x64 ;;
    # The binaryen that comes with this Emscripten is too old for its -O3.
    emscripten) once "$folder" conda emscripten=4.0.9 nodejs=26.10.0; once "$cache/binaryen" conda binaryen=121 ;;
    clang) once "$folder" conda clang-23=23.1.3 lld=22.1.6 ;;
    *) echo "there is no platform $name" >&2; exit 1 ;;
  esac
done
