#!/bin/bash
# disk.sh FOLDER PACKAGES: makes base.img, vmlinuz and initrd in FOLDER, from the tree of packages.sh.
set -euo pipefail
cd "$1"
cp -a "$2/root" root
version=$(ls root/lib/modules)
cp "root/boot/vmlinuz-$version" vmlinuz

make_initrd() {
  mkdir -p rd/{bin,dev,proc,root,modules,lib64,lib/x86_64-linux-gnu}
  cp root/bin/busybox rd/bin/
  cp root/lib/x86_64-linux-gnu/ld-linux-x86-64.so.2 rd/lib64/
  cp -L root/lib/x86_64-linux-gnu/{libc.so.6,libresolv.so.2} rd/lib/x86_64-linux-gnu/
  local order=10 module
  for module in $(chroot root modprobe -S "$version" -a --show-depends virtio_pci virtio_blk virtio_console crc32c_generic ext4 |
    awk '$1 == "insmod" && !seen[$2]++ {print $2}'); do
    cp "root$module" "rd/modules/$((order++)).ko"
  done
  cat >rd/init <<'INIT'
#!/bin/busybox sh
/bin/busybox --install -s /bin
mount -t devtmpfs dev /dev
for module in /modules/*; do insmod $module 2>/dev/null; done
until [ -e /dev/vda ]; do sleep 0.1; done
mount -t ext4 -o ro /dev/vda /root
# From here on the console tells the host when a device appears.
dmesg -n 7
exec switch_root /root /sbin/init
INIT
  chmod +x rd/init
  (cd rd && find . | ../root/bin/busybox cpio -o -H newc) >initrd
}

# Debian 12's own is too old, so this machine's stands in for the package.
install_node() {
  mkdir -p nodejs/{DEBIAN,usr/bin}
  cp -L "$(command -v node)" nodejs/usr/bin/
  printf 'Package: nodejs\nVersion: %s\nArchitecture: amd64\nMaintainer: none\nDescription: Node.js\n' \
    "$(node -p process.versions.node)" >nodejs/DEBIAN/control
  dpkg-deb -Znone --build nodejs root/nodejs.deb
  chroot root dpkg --install /nodejs.deb
  rm root/nodejs.deb
}

# The guest has no network, so its apt knows only what packages.sh downloaded.
make_repository() {
  rm -rf root/srv/repo/{partial,lock} root/etc/apt/sources.list.d/*
  (cd root/srv/repo && for deb in *.deb; do
    dpkg-deb --field "$deb"
    printf 'Filename: ./%s\nSize: %s\nSHA256: %s\n\n' "$deb" "$(stat -c%s "$deb")" "$(sha256sum <"$deb" | cut -d' ' -f1)"
  done >Packages)
  echo 'deb [trusted=yes] file:/srv/repo ./' >root/etc/apt/sources.list
  chroot root apt-get -qq update
}

add_service() {
  printf '[Unit]\n%s\n[Service]\nExecStart=%s\nRestart=always\nEnvironment=HOME=/root LANG=C.UTF-8\n[Install]\nWantedBy=multi-user.target\n' \
    "${3:-}" "$2" >"root/etc/systemd/system/$1.service"
  chroot root systemctl -q enable "$1"
}

configure_system() {
  printf '/dev/vda / ext4 defaults,noatime 0 1\nshare /mnt 9p trans=virtio,version=9p2000.L,msize=512000,noauto 0 0\n' >root/etc/fstab
  echo raspberrypi >root/etc/hostname
  echo '127.0.0.1 localhost raspberrypi' >root/etc/hosts
  chroot root sh -c 'useradd -m -s /bin/bash -G sudo,adm,dialout,audio,video pi; groupadd -f -r gpio'
  echo 'pi ALL=(ALL) NOPASSWD: ALL' >root/etc/sudoers.d/pi

  # Runs "ID SCRIPT" from the host, and answers "ID STATUS OUTPUT". Script and output are in base64.
  cat >root/usr/local/bin/lab-agent <<'AGENT'
#!/bin/bash
until [ -e /dev/virtio-ports/agent ]; do sleep 0.5; done
exec 3<>/dev/virtio-ports/agent
echo ready >&3
while read -r id script <&3; do
  {
    output=$(bash -e -c "$(base64 -d <<<"$script")" </dev/null 2>&1 3>&-)
    reply="$id $? $(base64 -w0 <<<"$output")"
    { flock 4; echo "$reply" >&3; } 4>/run/lab-agent.lock
  } &
done
AGENT
  chmod +x root/usr/local/bin/lab-agent
  add_service lab-agent /usr/local/bin/lab-agent
  # As on a Pi, the radio outlasts bluetoothd at shutdown.
  add_service lab-hciuart '/usr/bin/btattach -B /dev/hvc0 -P h4' $'After=dev-hvc0.device\nBefore=bluetooth.service'
  chroot root systemctl -q mask serial-getty@hvc0 serial-getty@ttyS0 apt-daily.timer apt-daily-upgrade.timer e2scrub_reap.service
  # Started by the one step that wants them: they would slow every boot.
  chroot root systemctl -q disable NetworkManager NetworkManager-wait-online wpa_supplicant
  chroot root systemd-machine-id-setup
}

make_initrd
install_node
make_repository
configure_system
mke2fs -q -t ext4 -d root base.img 4G
rm -rf root rd nodejs
