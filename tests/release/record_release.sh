#!/usr/bin/env bash
# Records what a release writes: record_release.sh COMMAND FOLDER PART..., where COMMAND is that release's
# cn122-prove and FOLDER holds inputs/. Later releases are tested against the recording, so never edit one.
set -uo pipefail
command=$1
here=$(cd "$(dirname "${BASH_SOURCE[0]}")" && pwd)
cd "$2" || exit
shift 2

# record NAME ARGUMENT...: the call, its exit code and its standard output.
record() {
    local name=$1
    shift
    "$command" "$@" >"printed/$name" 2>/dev/null
    printf '%s\t%s\t%s\n' "$name" "$?" "$*" >>calls.tsv
}

results() {
    mkdir -p printed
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
}

# The flags that `results` leaves out.
flags() {
    mkdir -p flags/printed && cd flags || exit
    : >calls.tsv
    local scheme=../inputs/2x2x3.json
    record version.txt --version
    record paper.json --output -
    record paper-files.json --output paper.json --evidence evidence --json
    record paper-source.txt --source $scheme
    record verify-paper.json verify paper.json evidence --json
    record verify-source.json verify paper.json --source $scheme --json
    for format in slp sms matrix; do
        record "export-$format.txt" export $scheme --steps 50 --seed 1 --to $format --output "triple-$format"
    done
    record export-svg.txt export $scheme --time 5 --to svg -o picture.svg
    record export-key.txt export triple-sms_L.sms --key L --ring GF2 --any-tensor --to matrix
    record audit-key.json audit triple-sms_L.sms --key R --steps 50 --json
    record audit-ring.json audit $scheme --ring GF2 --any-tensor --time 5 --claim 17 --json
    record audit-undecided.csv audit ../inputs/3x3x4.json --steps 0 --claim 86 --csv
    record audit-report.json audit $scheme --steps 50 --jobs 2 --report report.html --json
    record audit-plot.json audit $scheme --steps 50 --report plot.svg --json
    record search-ring.json search $scheme --ring GF2 --shape 3x2x2 --time 5 --target 99 --json
    record search-largest.json search $scheme --largest 2 --steps 20 --jobs 1 --json
    record search-key.txt search triple-sms_L.sms --key L --steps 1
    for name in audit search; do record "$name-scheduler.txt" $name $scheme --scheduler 127.0.0.1; done
}

# Result folders and checkpoints in every model. The budgets are such that flats and pursuits turn up.
models() {
    mkdir -p models/printed && cd models || exit
    : >calls.tsv
    local ring basis model
    for ring in Z GF2 Q; do
        for basis in fixed free; do
            model=(--ring $ring --basis $basis --json)
            record "audit-$ring-$basis.json" audit ../inputs --steps 600 --out "$ring-$basis-results" "${model[@]}"
            record "search-$ring-$basis.json" search ../inputs/2x3x3.json --steps 300 --seed 2 \
                --out "$ring-$basis-searched" "${model[@]}"
        done
    done
    record audit-depth.json audit ../inputs/2x3x3.json --depth 3 --steps 100 --out depth-results --json
}

# The commands and flags that came with the cost models.
model_flags() {
    mkdir -p model-flags/printed && cd model-flags || exit
    : >calls.tsv
    local scheme=../inputs/2x2x3.json
    printf '2 3\n1 1\n' >field.txt
    printf 'shape\trank\tadditions\n2x2x3\t11\t19\n' >table.tsv
    for name in audit catalogue export search verify; do record "help-$name.txt" "$name" --help; done
    record catalogue.json catalogue 2x2x2 --json
    record catalogue.csv catalogue 2x2x3 --records table.tsv --csv
    record audit-free.json audit $scheme --basis free --format json --steps 100 --json
    record audit-suffices.csv audit $scheme --ring Q --depth 9 --suffices 17 --records table.tsv --steps 100 --csv
    record audit-field.json audit field.txt --polynomial 0x7 --steps 100 --report table.tex --json
    record export-free.txt export $scheme --basis free --format json --steps 100 --to equations
    record export-field.txt export field.txt --polynomial 0x7 --depth 3 --steps 100 --to verilog
    record export-words.txt export $scheme --width 16 --steps 100 --to verilog
    record export-python.txt export 2x2x2 --steps 0 --to python
    record export-c.txt export 2x2x2 --steps 0 --to c
    record search-free.json search $scheme --basis free --format json --build --records table.tsv --steps 100 --json
    record search-unbuilt.json search $scheme --no-build --steps 100 --json
}

api() {
    "$(dirname "$command")/python" -P "$here/surface.py" >api.json
    # api.md is a copy of the release's guide to the API.
}

for part; do ("$part"); done
find . -name '*.lock' -delete
