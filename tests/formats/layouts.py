"""A scheme as other people's tools save it, written without our writers."""

import json
from fractions import Fraction

import numpy as np

from tests.formats.samples import npy


def factors(scheme, *, c_transposed=False):
    """U, V and W with a row a product."""
    u, v, w = (np.array(each.dense(), object) for each in (scheme.u, scheme.v, scheme.w))
    n, _, p = scheme.shape
    return u, v, w.reshape(-1, n, p).swapaxes(1, 2).reshape(len(w), -1) if c_transposed else w


def spaced(numbers):
    return " ".join(map(str, numbers))


def lines_of(rows):
    return "".join(spaced(row) + "\n" for row in rows)


def listed(rows):
    return "[\n" + "".join(f"    [{', '.join(map(str, row))}],\n" for row in rows) + "]"


def bini(scheme):
    rows = enumerate(zip(*factors(scheme), strict=True), 1)
    body = "".join(f"{at:3} ; {spaced(w)} ; {spaced(u)} ; {spaced(v)}\n" for at, (u, v, w) in rows)
    return f"#\nBini {spaced(scheme.shape)} {scheme.rank}\n\nproduct Gamma Alpha Beta\n{body}\n#\n"


def flat_header(scheme):
    return f"{spaced(scheme.shape)} {scheme.rank}\n"


def flat(scheme):
    return flat_header(scheme) + lines_of(each.flat for each in factors(scheme, c_transposed=True))


def flat_in_one_line(scheme):
    return spaced(flat(scheme).split()) + "\n"


def flat_in_rows(scheme):
    return flat_header(scheme) + "".join(map(lines_of, factors(scheme, c_transposed=True)))


def headed_blocks(scheme):
    return "".join(
        f"# matrix {name}\n{lines_of(each.T)}" for name, each in zip("UVW", factors(scheme), strict=True)
    )


def spaced_blocks(scheme):
    return "\n".join(lines_of(each.T) for each in factors(scheme))


def substitutions(scheme):
    """The first product of U and of V, and the first entry of C, each through a shared sum."""
    u, v, w = factors(scheme)
    blocks, shared = [], []
    for stage in (u, v, w.T):
        shared.append([stage[0]])
        wider = np.hstack([stage, np.zeros((len(stage), 1), int)])
        wider[0] = [0] * stage.shape[1] + [1]
        blocks.append(wider)
    body = "#\n".join(map(lines_of, (blocks[0].T, blocks[1].T, blocks[2])))
    return f"# Eliminated version\n{body}# Substitution information\n" + "#\n".join(map(lines_of, shared))


def tab(scheme):
    side = scheme.shape[0]
    boxes = (
        "".join(
            " | ".join(spaced(form.reshape(side, side)[at]) for form in forms) + "\n" for at in range(side)
        )
        for forms in zip(*factors(scheme, c_transposed=True), strict=True)
    )
    return "------+------+------\n".join(boxes)


def python_names(scheme):
    arrays = zip("uvw", factors(scheme, c_transposed=True), strict=True)
    body = "".join(f"{name} = np.array({listed(each.T)})\n\n" for name, each in arrays)
    return f"import numpy as np\n\n{body}print(u.shape, [1, 2, 0])\n"


def python_tuple(scheme):
    arrays = "".join(
        f"  np.array({listed(each.T)}, dtype=np.float32),\n" for each in factors(scheme, c_transposed=True)
    )
    return f"decomposition_{''.join(map(str, scheme.shape))} = (\n{arrays})\n"


def python_function(scheme):
    """A list of three forms for each product, as AlphaTensor's benchmark has Strassen's."""
    triples = zip(*factors(scheme, c_transposed=True), strict=True)
    rows = listed([f"[{', '.join(map(str, form))}]" for form in triple] for triple in triples)
    return f"def get_scheme():\n  factors = {rows}\n  return np.transpose(np.array(factors), [1, 2, 0])\n"


def notebook(scheme):
    cells = [("markdown", "# Results"), ("code", "%pip install numpy\n" + python_tuple(scheme))]
    return json.dumps(
        {"cells": [{"cell_type": kind, "source": text.splitlines(True)} for kind, text in cells]}
    )


def fraction_pairs(*schemes):
    rows = [np.concatenate([each.ravel() for each in factors(scheme)]) for scheme in schemes]
    return npy(
        np.array([[part for each in row for part in Fraction(each).as_integer_ratio()] for row in rows])
    )


TEXTS = {
    each.__name__: each
    for each in (
        bini,
        flat,
        flat_in_one_line,
        flat_in_rows,
        headed_blocks,
        spaced_blocks,
        substitutions,
        python_names,
        python_tuple,
        python_function,
    )
}
