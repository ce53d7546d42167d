"""Audit certificates made from docs/reference/certificate.md alone, with circuits that share nothing."""


def sparse(rows, inputs=None):
    terms = [[[column, value] for column, value in enumerate(row) if value] for row in rows]
    return {"inputs": len(rows[0]) if inputs is None else inputs, "rows": terms}


def transposed(matrix):
    rows = [[] for _ in range(matrix["inputs"])]
    for r, row in enumerate(matrix["rows"]):
        for column, value in row:
            rows[column].append([r, value])
    return {"inputs": len(matrix["rows"]), "rows": rows}


def floor(matrix):
    signed = (tuple((c, v if row[0][1] > 0 else -v) for c, v in row) for row in matrix["rows"] if row)
    return len({row for row in signed if len(row) > 1 or row[0][1] > 1})


def circuit(stage):
    gates, outputs = [], []

    def add(left, right):
        gates.append([*left, *right])
        return [1, stage["inputs"] + len(gates) - 1]

    for row in stage["rows"]:
        total = None
        for column, value in row:
            power = [1 if value > 0 else -1, column]
            for place, bit in enumerate(reversed(f"{abs(value):b}")):
                power = add(power, power) if place else power
                if bit == "1":
                    total = add(total, power) if total else power
        outputs.append(total or [0, 0])
    return gates, outputs


def certificate(maps, ring="Z", shape=None, evidence=None, lower=None, spare=0):
    """`evidence` and `lower` go to every factor. `spare` idle gates keep a false `lower` below `upper`."""
    factors, totals = {}, {"lower": 0, "upper": 0}
    for name, matrix in maps.items():
        stage = transposed(matrix) if name == "W" else matrix
        offset = sum(map(bool, matrix["rows"])) - sum(map(bool, stage["rows"]))
        gates, outputs = circuit(stage)
        gates += [[1, 0, 1, 0] for _ in range(spare)]
        bound = floor(matrix) if lower is None else lower
        factors[name] = {"gates": gates, "outputs": outputs, "evidence": evidence}
        factors[name] |= {"floor": floor(matrix), "lower": bound, "upper": len(gates) - offset}
        totals["lower"] += bound + offset
        totals["upper"] += len(gates)
    verdict = "optimal" if totals["lower"] == totals["upper"] else "open"
    head = {"format": "cn122-audit-certificate", "version": 1, "ring": ring, "shape": shape}
    return head | totals | {"verdict": verdict, "maps": maps, "factors": factors}
