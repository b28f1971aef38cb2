#!/bin/sh
# Copies a daemon's dataDir to a new folder, and checks the copy. The daemon may be running.
#
#   sh backup.sh DATA_DIR NEW_FOLDER
#
# It needs GNU coreutils, `quoteguard` on the path, and the right to write in DATA_DIR.
set -eu
usage="usage: backup.sh DATA_DIR NEW_FOLDER"
data=${1:?$usage}
backup=${2:?$usage}
[ -d "$data/journal" ] || { echo "backup.sh: $data has no journal" >&2; exit 2; }
[ ! -e "$backup" ] || { echo "backup.sh: $backup exists already" >&2; exit 2; }

# The copy gets its name only once it is sound, so that a failed one cannot pass for a backup.
copy=$(mktemp -d "$backup.partial.XXXXXX")
held=
trap 'rm -rf "$copy" "$held"' EXIT
trap 'exit 1' HUP INT TERM
held=$(mktemp -d "$data/backup.XXXXXX")

take_copy() {
  rm -rf "${copy:?}"/* "${held:?}"/*
  # These go first: a feed's position must not be ahead of the fills in the journal.
  for part in upstream purge-ports; do
    [ ! -d "$data/$part" ] || cp -a "$data/$part" "$copy" || return
  done
  # Hard links are made in a moment, and keep the files that the daemon removes during the copy.
  cp -al "$data/journal" "$held" && rm -f "$held"/journal/*.tmp && cp -a "$held/journal" "$copy" || return
  # The last segment may have been sealed meanwhile, and a seal needs a segment after it.
  last=$(ls "$copy/journal" | sed -n 's/^0*\([0-9]*\)\.journal$/\1/p' | tail -n 1)
  touch "$copy/journal/$(printf %010d $((last + 1))).journal"
}

# A copy is unsound if the daemon changed segments at the wrong moment, or stored into a mapped one as it was read.
for _ in 1 2 3 4 5; do
  if take_copy && quoteguard journal verify "$copy"; then
    sync -f "$copy"
    mv -T "$copy" "$backup"
    exit
  fi
done
echo "backup.sh: five copies failed. Run quoteguard journal verify on $data itself" >&2
exit 1
