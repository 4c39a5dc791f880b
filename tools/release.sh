#!/usr/bin/env bash
# Builds release archives into dist/: tools/release.sh VERSION [OS/ARCH...]
#
# ONNX Runtime needs cgo, so it needs a C compiler for the target: the machine's own, or one named in
# CC_OS_ARCH, as in CC_linux_arm64=aarch64-linux-gnu-gcc. Any other target gets the Go engine only.
set -euo pipefail
cd "$(dirname "$0")/.."

version=${1:?usage: tools/release.sh VERSION [OS/ARCH...]}
shift
[ $# -gt 0 ] || set -- linux/amd64 linux/arm64 darwin/amd64 darwin/arm64 windows/amd64
host=$(go env GOHOSTOS)/$(go env GOHOSTARCH)
stage=$(mktemp -d)
trap 'rm -rf "$stage"' EXIT
mkdir -p dist

copy_licences() {
	mkdir -p "$1/go"
	cp "$(go env GOROOT)/LICENSE" "$1/go/"
	go list -deps -f '{{with .Module}}{{if not .Main}}{{.Path}} {{.Dir}}{{end}}{{end}}' ./cmd/mira | sort -u |
		while read -r module folder; do
			mkdir -p "$1/$module"
			find "$folder" -maxdepth 1 -type f \( -iname '*licen[cs]e*' -o -iname 'notice*' -o -iname 'copying*' \) \
				-exec install -m 644 {} "$1/$module/" \;
		done
}

for target in "$@"; do
	(
		export GOOS=${target%/*} GOARCH=${target#*/} CGO_ENABLED=1
		name=mira-$version-$GOOS-$GOARCH
		compiler=CC_${GOOS}_$GOARCH
		if [ -n "${!compiler:-}" ]; then
			export CC=${!compiler}
		elif [ "$target" != "$host" ]; then
			CGO_ENABLED=0
			echo "$name: $compiler is not set, so this build has the Go engine only" >&2
		fi
		go build -trimpath -ldflags "-s -w -X main.version=$version" -o "$stage/$name/" ./cmd/mira
		cp -R README.md LICENSE NOTICES.md docs "$stage/$name/"
		copy_licences "$stage/$name/licences"
		tar -C "$stage" -czf "$stage/$name.tar.gz" "$name"
		mv "$stage/$name.tar.gz" dist/
		echo "dist/$name.tar.gz"
	)
done
