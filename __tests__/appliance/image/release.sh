#!/bin/bash
# release.sh FOLDER COMMIT: builds that commit's package as FOLDER/release.deb.
set -euo pipefail
mkdir "$1/source"
git archive "$2" | tar -x -C "$1/source"
cd "$1/source"
# Its "prepare" script builds it.
npm ci --prefer-offline --no-audit --no-fund
mv "$(npm run --silent deb -- amd64 ..)" ../release.deb
cd ..
rm -rf source
