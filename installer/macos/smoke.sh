#!/bin/bash
# Copies the application out of the disk image in dist/, tries it as a user would, and removes it.
set -euo pipefail
cd "$(dirname "$0")/../.."
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
app=$scratch/PileGUI.app

python3 installer/macos/hdiutil.py attach -nobrowse -readonly -mountpoint "$scratch/image" "$(ls -t dist/PileGUI-*.dmg | head -1)"
ditto "$scratch/image/PileGUI.app" "$app"
python3 installer/macos/hdiutil.py detach "$scratch/image"
codesign --verify --deep --strict "$app"
plutil -extract UTExportedTypeDeclarations json -o - "$app/Contents/Info.plist" | grep '"pilegui"'

python3 installer/smoke.py "$app/Contents/MacOS/pilegui"

# Finder's open event: a project that was opened appears among the recent files.
cp resources/examples/first-cap.pilegui "$scratch/from-finder.pilegui"
open -n -a "$app" --env "PILEGUI_HOME=$scratch/home" "$scratch/from-finder.pilegui"
for _ in $(seq 60); do
    sleep 1
    grep -rqs from-finder "$scratch/home" && break
done
kill "$(lsof -t "$app/Contents/MacOS/pilegui")"
grep -r from-finder "$scratch/home"
