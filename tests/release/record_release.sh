#!/usr/bin/env bash
# Records what a release writes: record_release.sh COMMAND FOLDER, where COMMAND is that release's
# cn122-prove and FOLDER holds inputs/. Later releases are tested against the recording, so never edit one.
set -uo pipefail
command=$1
cd "$2" || exit
mkdir -p printed

# record NAME ARGUMENT...: the call, its exit code and its standard output.
record() {
    local name=$1
    shift
    "$command" "$@" >"printed/$name" 2>/dev/null
    printf '%s\t%s\t%s\n' "$name" "$?" "$*" >>calls.tsv
}

: >calls.tsv
record prove.json --json
record prove-factor.json --json --factor U
record audit.json audit inputs --steps 200 --out results --json
record audit.csv audit inputs --steps 200 --csv
record audit-factor.json audit inputs/2x3x3.json --steps 200 --factor V --out results --json
record audit-open.json audit inputs/3x3x4.json --steps 5 --seed 1 --out open-results --json
record audit-claim.json audit inputs/2x2x3.json --steps 200 --claim 18 --explain --json
record audit-error.json audit missing.json --json
record audit-error.csv audit missing.json --csv
record verify.json verify results --json
record search.json search inputs/2x3x3.json --steps 300 --seed 2 --out searched --json
record search-printed.json search inputs/2x2x3.json --steps 100 --target 1 --json
for format in json reduced-json blocks exp mathematica maple equations latex python c dot; do
    record "export.$format.txt" export inputs/2x2x3.json --steps 200 --to "$format"
done
record help.txt --help
for name in audit export search verify; do record "help-$name.txt" "$name" --help; done
find . -name '*.lock' -delete
