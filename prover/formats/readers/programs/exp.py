"""The .exp format of Kauers and Moosbauer: a product of three linear forms a line."""

import math
import re
from fractions import Fraction
from itertools import groupby

from prover.errors import InputError
from prover.formats.draft import C_TRANSPOSED, Draft, Piece, Table, collect, pieces_at
from prover.formats.limits import MAX_DIMENSION, check_limit
from prover.formats.readers.programs.names import family, fit_to_a_product, grid_of, stem, unnamed_entries
from prover.formats.readers.programs.spelling import is_indexed, is_prose, plain_lines, without_tail
from prover.formats.settle.conventions import multiplies
from prover.formats.syntax import Number, Source, checked, located
from prover.formats.syntax.constants import Form, linear_form, scaled
from prover.formats.syntax.expression import Node, Product, Sum, names_in, parse_formula

_TRIPLE_PRODUCT = re.compile(r"(?i)(?=.*?\ba[_\[]?\d)(?=.*?b[_\[]?\d)(?=.*?c[_\[]?\d)(?=.*?[*(])")
_FIRST_ENTRY = re.compile(r"([abc])1_?1(?![\d_])")
_EXPECTED = "expected a product of three linear forms: one in a, one in b and one in c"


def claims(source: Source) -> bool:
    """By a line that multiplies names in a, b and c."""
    lines = plain_lines(source.head) if re.search("[Cc]", source.head) else []
    return any(_TRIPLE_PRODUCT.match(line) for line in lines if not is_prose(line))


def _lines(source: Source) -> list[str]:
    """With a space between factors such as a11b11."""
    return plain_lines(re.sub(r"(?<=\d)(?=[abcABC]_?\d)", " ", source.bare))


def pieces(source: Source) -> list[Piece]:
    """Paragraphs that each have the first entries of A, B and C, where one is a product by itself."""
    lines = source.once(_lines)
    runs = groupby(range(len(lines)), lambda number: not is_prose(lines[number]))
    paragraphs = [list(numbers) for has_products, numbers in runs if has_products]
    texts = [[lines[number] for number in each] for each in paragraphs]
    if len(texts) < 2 or any(len({*_FIRST_ENTRY.findall("\n".join(each).lower())}) < 3 for each in texts):
        return []
    if not any(multiplies(_draft(each)) for each in texts[:2]):
        return []
    return pieces_at(source.text, (each[0] for each in paragraphs), "exp")


def read(source: Source) -> Draft:
    """The scheme of lines such as (a11-a22)*(b12+2*b13)*c21."""
    return _draft(source.once(_lines))


def _draft(lines: list[str]) -> Draft:
    draft = Draft("exp", layout=C_TRANSPOSED)
    products: list[list[Form]] = []
    for number, line in enumerate(lines, 1):
        if is_prose(line) and not line.lstrip().startswith("("):
            if is_indexed(line):
                draft.doubts.append(f"line {number} is not a product of three linear forms")
            continue
        with located(f"line {number}"):
            products += _products(without_tail(line).removesuffix("+"), number, draft)
        check_limit(len(products), MAX_DIMENSION, "the rank")
    if not products:
        raise InputError("found no products")
    factors = list(zip(*products, strict=True))
    grids = [grid_of({name: None for form in forms for name in form}) for forms in factors]
    fit_to_a_product(grids, c_transposed=True)
    draft.doubts += unnamed_entries(grids)
    draft.readings = [
        [
            Table(grid.size, [collect((grid.position(name), form[name]) for name in form) for form in forms])
            for grid, forms in zip(grids, factors, strict=True)
        ]
    ]
    return draft


def _products(line: str, number: int, draft: Draft) -> list[list[Form]]:
    """The products of one line, which may be a sum of several."""
    if line.endswith(")") and line.count(")") == line.count("(") + 1:
        # Published files have lines like this, left over from Mathematica's -(x y z).
        draft.doubts.append(f"line {number} closes a bracket that is not open")
        line = line[:-1]
    if not isinstance(formula := parse_formula(line), Sum):
        raise InputError(_EXPECTED)
    terms = [[sign, *_flattened(term)] for sign, term in formula.terms]
    if len(terms) <= 3 and sum(bool(names_in(factor)) for term in terms for factor in term) == 3:
        # In (a11+a12) -b13 (c11+c12), the sign belongs to a factor.
        terms = [[factor for term in terms for factor in term]]
    return [_product(factors) for factors in terms]


def _product(factors: list[Node]) -> list[Form]:
    """The forms in a, b and c. A whole factor joins the form that it stands before, or the last."""
    forms: list[Form] = []
    pending: Number = 1
    divisor = 1
    for factor in factors:
        form = linear_form(factor)
        if form.keys() == {""}:
            pending = checked(pending * form[""].numerator)
            divisor *= form[""].denominator
            checked(divisor)
        else:
            forms.append(scaled(form, pending))
            pending = 1
    by_family = {"+".join({stem(name) if family(name) else "" for name in form}): form for form in forms}
    if len(forms) != 3 or by_family.keys() != set("abc"):
        raise InputError(_EXPECTED)
    by_family["c"] = scaled(by_family["c"], pending)
    for side in "abc" if divisor > 1 else "":
        # A divisor of the whole product cancels wherever it can; C takes what is left.
        form = by_family[side]
        share = divisor if side == "c" else math.gcd(divisor, *(each.numerator for each in form.values()))
        by_family[side] = scaled(form, Fraction(1, share))
        divisor //= share
    return [by_family[side] for side in "abc"]


def _flattened(node: Node) -> list[Node]:
    """The factors of a product, without the brackets around several of them."""
    if isinstance(node, Sum) and len(node.terms) == 1 and isinstance(node.terms[0][1], Product):
        factors = _flattened(node.terms[0][1])
        # The fraction in (1/2*a11) belongs to that form, and is no divisor of the whole product.
        return [node] if sum(bool(names_in(each)) for each in factors) == 1 else [node.terms[0][0], *factors]
    if isinstance(node, Product):
        return [each for factor in node.factors for each in _flattened(factor)]
    return [node]
