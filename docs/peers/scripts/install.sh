#!/bin/sh
# Installs Debian's Octave queueing package and SciPy if they are missing, saying so first.
set -eu

missing=
octave-cli --no-history --eval 'pkg load queueing' >/dev/null 2>&1 || missing="$missing octave-queueing"
/usr/bin/python3 -c 'import scipy' 2>/dev/null || missing="$missing python3-scipy"
[ -n "$missing" ] || exit 0

if ! command -v apt-get >/dev/null; then
	echo "Install what Debian calls$missing, then try again." >&2
	exit 1
fi
# Without OpenBLAS both would run on the slow reference BLAS.
missing="$missing libopenblas0-pthread"
root=
[ "$(id -u)" = 0 ] || root=sudo
echo "Installing missing system packages with ${root:+sudo }apt-get:$missing"
$root apt-get update -qq || echo "Some package lists could not be refreshed; trying with those at hand." >&2
# shellcheck disable=SC2086 # one word for each package
$root env DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends $missing
