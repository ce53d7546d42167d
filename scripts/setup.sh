# Sourced by the other scripts: `set_up EXTRA...` makes $venv hold this checkout and those extras.
# PYTHON names the interpreter to use, and CN122_VENV another folder than .venv.

root=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd -P)
venv=${CN122_VENV:-$root/.venv}

stop() {
    echo "set-up: $*" >&2
    exit 2
}

find_python() {
    local name
    for name in ${PYTHON:-python3 python3.14 python3.13 python3.12 python3.11 python}; do
        if "$name" -c 'import sys; sys.exit(sys.version_info < (3, 11))' 2>/dev/null; then
            echo "$name"
            return
        fi
    done
    stop "needs Python 3.11 or newer; install it, or name it in PYTHON"
}

# A virtual environment holds absolute paths, so one that has moved is made again.
make_venv() {
    [[ -x $venv/bin/python && $(cat "$venv/made-at" 2>/dev/null) == "$venv" ]] && return
    local python
    python=$(find_python) || exit
    [[ -z $(ls -A "$venv" 2>/dev/null) || -f $venv/pyvenv.cfg ]] || stop "$venv is not a virtual environment"
    echo "set-up: making $venv" >&2
    "$python" -m venv --clear "$venv" >&2 || stop "can't make $venv (on Debian, install python3-venv)"
    echo "$venv" >"$venv/made-at"
}

# install_once NAME STATE WHAT PIP_ARGUMENT...: installs unless that was last done in the same STATE.
install_once() {
    local stamp=$venv/installed-$1 state=$2 what=$3 log=$venv/install.log
    shift 3
    [[ $(cat "$stamp" 2>/dev/null) == "$state" ]] && return
    echo "set-up: installing $what" >&2
    rm -f "$stamp"
    if ! "$venv/bin/python" -m pip install --disable-pip-version-check "$@" </dev/null >"$log" 2>&1; then
        tail -n 40 "$log" >&2
        stop "installing $what failed; the whole log is $log"
    fi
    echo "$state" >"$stamp"
}

# The install is editable, so of the Python files only the names matter.
build_state() (
    cd "$root"
    echo "$root ${SKBUILD_CMAKE_DEFINE:-} ${CXX:-} ${CXXFLAGS:-} $(command -v c++ g++ clang++)"
    find prover -name '*.py' | LC_ALL=C sort
    find pyproject.toml prover/kernel \( -name '*.[ch]pp' -o -name '*.txt' -o -name '*.cmake' -o -name '*.toml' \) \
        -exec cksum {} + | LC_ALL=C sort
)

# Naming an extra to pip would build the kernel again, so its requirements go to pip directly.
install_extra() {
    local requirements=$venv/requirements-$1.txt
    "$venv/bin/python" -I - "$root/pyproject.toml" "$1" >"$requirements" <<'END'
import sys, tomllib
with open(sys.argv[1], "rb") as stream:
    print(*tomllib.load(stream)["project"]["optional-dependencies"][sys.argv[2]], sep="\n")
END
    install_once "$1" "$(cksum <"$requirements")" "the $1 extra" --requirement "$requirements"
}

set_up() {
    local extra
    {
        # Two commands started at once take turns.
        if command -v flock >/dev/null; then flock 9; fi
        make_venv
        install_once project "$(build_state | cksum)" "cn122-prove and its kernel (a minute or two)" \
            --editable "$root"
        for extra in "$@"; do install_extra "$extra"; done
    } 9<"$root/scripts/setup.sh"
}
