"""What S. Karunaratne and A. Idamekorala published: A. Perminov's tensor cr58_cn122, and its citation.

The checker keeps a copy of its own, so that it takes neither from the code that it checks.
"""

SOURCE = {
    "path": "external/FastMatrixMultiplication/schemes/results/addition_reduced_ZT/"
    "3x3x3_m23_cr58_cn122_ZT_reduced.json",
    "sha256": "80bb4187ddf0cfc04654ca3e524f4d311c5a62245ee231a1101280b43fd2ae3a",
    "declared_reduced_additions": 58,
    "replayed_side_costs": {"U": 14, "V": 15, "W": 29},
}


def _factor(text: str) -> list[list[int]]:
    return [["-0+".index(sign) - 1 for sign in word] for word in text.split()]


# A word a product. A and B are row-major; C is column-major, as in the source file.
FACTOR_MAPS = {
    "U": _factor("""
        ++-00+000 ++---+-00 +00000000 0000000+0 +00000000 +0-00000- ++-0000+- 00000000+
        ++---+--0 +0-00+000 00000000+ ++-000000 00000+000 ++---+000 000+00000 000000+00
        000000+00 00+00-000 ++-00000- +0--0+-00 0+0000000 0000+0000 ++-0-+000
    """),
    "V": _factor("""
        000+0++++ +0+-00000 00+00000+ 0000+0000 ++0000++0 00000+00+ 00000+000 000000+00
        000+00000 +00-0-00- 0000000+0 000000+++ 0000000+0 +0+000000 0+0000000 0+0000000
        00+000000 +00000+00 00000++++ +00-00000 000++++++ 0000+0000 +0+-0-000
    """),
    "W": _factor("""
        ++0-00000 0+-0000-0 000000+00 00000+000 000+00000 ++0000--0 00000000+ --+000++-
        00-000000 ++0-000-0 --000+++- 000000--+ --0++0000 0-+000000 0000+0000 00000+000
        0+-0000-+ +00-00000 --0000++- 0-00000+0 000+00000 0000+0000 0000000+0
    """),
}
