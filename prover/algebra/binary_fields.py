"""Arithmetic in GF(2^k). A polynomial over GF(2) is an int, with bit i for x^i."""


def spelled(polynomial: int) -> str:
    """As in x^4+x+1."""
    powers = [power for power in range(degree_of(polynomial), -1, -1) if polynomial >> power & 1]
    return "+".join(f"x^{power}" if power > 1 else "x" if power else "1" for power in powers)


def degree_of(polynomial: int) -> int:
    """-1 for zero."""
    return polynomial.bit_length() - 1


def _remainder(dividend: int, divisor: int) -> int:
    while (shift := dividend.bit_length() - divisor.bit_length()) >= 0:
        dividend ^= divisor << shift
    return dividend


def times(left: int, right: int, modulus: int) -> int:
    """The product in the field."""
    product = 0
    for bit in range(right.bit_length()):
        if right >> bit & 1:
            product ^= left << bit
    return _remainder(product, modulus)


def is_irreducible(polynomial: int) -> bool:
    """Every factor of degree d divides x^(2^d) + x."""
    power = 2
    for _ in range(degree_of(polynomial) // 2):
        power = times(power, power, polynomial)
        common, other = polynomial, power ^ 2
        while other:
            common, other = other, _remainder(common, other)
        if common != 1:
            return False
    return True
