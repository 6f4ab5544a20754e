#!/bin/bash
# packages.sh FOLDER: a Debian tree in FOLDER/root, with what Raspberry Pi OS Lite already has.
# BlueALSA and obexd are only downloaded, so that installing our package must bring them itself.
set -euo pipefail
cd "$1"

release=$(. /etc/os-release && echo "$VERSION_CODENAME")
sources=/etc/apt/sources.list.d/debian.sources
[ -e $sources ] || sources=/etc/apt/sources.list
system=systemd,systemd-sysv,udev,dbus,dbus-user-session,libpam-systemd,polkitd,kmod,sudo,procps,e2fsprogs,libatomic1
appliance=rfkill,bluez,alsa-utils,mpv,ffmpeg,network-manager,wpasupplicant,dnsmasq-base
rig=busybox,socat,curl,tmux,iproute2

mmdebstrap --quiet --mode=root --variant=apt --skip=cleanup/apt/lists \
  --dpkgopt=force-unsafe-io --dpkgopt='path-exclude=/usr/share/man/*' --dpkgopt='path-exclude=/usr/share/locale/*' \
  --include=$system,$appliance,$rig \
  --customize-hook='mkdir -p "$1/srv/repo" && chroot "$1" apt-get -qq -d -y -o Dir::Cache::archives=/srv/repo install --no-install-recommends bluez-alsa-utils bluez-obexd' \
  "$release" root $sources

# Unpacked, not installed: the guests boot from an initramfs of their own, and btvirt runs on the host.
mkdir debs
(cd debs && apt-get -qq -o APT::Sandbox::User=root download bluez-test-tools \
  "$(apt-cache depends linux-image-amd64 | awk '/Depends: linux-image/ {print $2}')")
dpkg-deb --fsys-tarfile debs/linux-image-*.deb | tar -x --keep-directory-symlink -C root
dpkg-deb --fsys-tarfile debs/bluez-test-tools_*.deb | tar -x -C root ./usr/bin/btvirt
chroot root depmod "$(ls root/lib/modules)"
rm -r debs
