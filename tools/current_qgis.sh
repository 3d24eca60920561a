#!/bin/sh
# Run the plugin's tests, and so the set-up from the zip, in Debian 13: QGIS 3.40 on Python 3.13.
# Arguments go to pytest. It needs root. Delete build/trixie to start afresh.
set -eu
cd "$(dirname "$0")/.."
root=build/trixie

if [ ! -e "$root/ready" ]; then
    mirror=${MIRROR:-$(apt-get indextargets --format '$(REPO_URI)' 'Label: Debian' | head -n 1)}
    mkdir -p "$root"
    debootstrap --variant=minbase trixie "$root" $mirror
    chroot "$root" env DEBIAN_FRONTEND=noninteractive apt-get install -y -qq \
        --no-install-recommends qgis python3-qgis qgis-providers python3-venv qttools5-dev-tools \
        ca-certificates make
    touch "$root/ready"
fi
# Inside, the same names resolve and the same certificates are trusted as here.
cp /etc/resolv.conf /etc/hosts "$root/etc/"
cp /etc/ssl/certs/ca-certificates.crt "$root/etc/ssl/certs/"

mkdir -p "$root/windcable"
find "$root/windcable" -mindepth 1 -maxdepth 1 ! -name .venv -exec rm -r {} +
git ls-files -z --cached --others --exclude-standard |
    tar --null --ignore-failed-read -c -T - | tar -x -C "$root/windcable"

[ $# -gt 0 ] || set -- tests/in_qgis
# The mounts end with the command.
unshare --mount --fork --mount-proc --root="$root" --wd=/windcable \
    env -i PATH=/usr/bin:/bin HOME=/root LANG=C.UTF-8 CI=true \
    PIP_CERT=/etc/ssl/certs/ca-certificates.crt ${PIP_INDEX_URL:+"PIP_INDEX_URL=$PIP_INDEX_URL"} \
    sh -ec 'make .venv/.tests && .venv/bin/pytest "$@"' sh "$@"
