"""What a Dask worker runs around each call.

It is sent as source text and imports nothing of the package by name, so that a worker without the package,
or with another build of it, can still say so. Dask itself would leave such a call waiting.
"""

import hashlib
import pickle
import sys
from importlib import import_module
from pathlib import Path
from types import ModuleType

_SOURCES = (".py", ".cpp", ".hpp")


def build_of(package: ModuleType) -> str:
    """The version and a hash of the sources. The compiled kernel is left out: it differs between machines."""
    if "_build" not in vars(package):
        root, digest = Path(str(package.__file__)).parent, hashlib.sha256()
        for path in sorted(root.rglob("*")):
            name = path.relative_to(root)
            # Hidden files are editors' copies, and `_unbuilt` is an install's note.
            hidden = any(part.startswith((".", "_unbuilt")) for part in name.parts)
            if path.suffix in _SOURCES and not hidden:
                digest.update(name.as_posix().encode() + b"\0" + path.read_bytes().replace(b"\r\n", b"\n"))
        vars(package)["_build"] = f"{package.__version__} (build {digest.hexdigest()[:10]})"
    return str(vars(package)["_build"])


def run(build: str, topic: str, key: str, call: bytes) -> tuple[str | None, bytes]:
    """What unfits this worker, or else None and the pickled value and error of the call."""
    from distributed import get_worker

    worker = get_worker()
    who = f"the worker {worker.address}"
    try:
        theirs = build_of(import_module("prover"))
    except (ImportError, AttributeError) as error:
        return f"{who} lacks cn122-prove ({error}): install it for {sys.executable} there", b""
    if theirs != build:
        return f"{who} has cn122-prove {theirs}, and this is {build}: install the same on both", b""

    # This waits for the scheduler's answer, so that it is known even if the call kills the worker at once.
    announce = worker.scheduler.log_event
    import_module("distributed.utils").sync(worker.loop, announce, topic=topic, msg=[key, worker.address])
    try:
        function, arguments = pickle.loads(call)
        return None, pickle.dumps((function(*arguments), None))
    except (ImportError, import_module("prover").MissingPartError) as error:
        return f"{who} can't do the work: {error}", b""
    except Exception as error:
        return None, pickle.dumps((None, error))
