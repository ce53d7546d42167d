"""LaTeX's commands, removed or spelled in plain symbols."""

import re

_MARKUP = [
    (re.compile(pattern), replacement)
    for pattern, replacement in (
        (r"\\(?:begin|end)\{[^{}\n]*+\}(?:\[[^\]\n]{0,80}\]|\{(?:[^{}\n]|\{\})*+\})*+", " "),
        (r"\\(?:label|tag|[hv]space|h?phantom)\*?\{[^{}\n]*+\}", " "),
        (r"\\\\(?:\[[^\]\n]{0,20}\])?", " ; "),
        (r"\\(?:math[a-z]{2,4}|bm|boldsymbol|text(?:tt|it|bf|rm)?)\s*+\{([^{}\n]*+)\}", r"\1"),
        (r"\\[dt]?frac\s*+(?:\{(\d++)\}|(\d))(?:\{(\d++)\}|(\d))", r" \1\2/\3\4 "),
        (r"\\(?:cdot|times|otimes|ast)(?![a-z])", "*"),
        (r"\\(?:gets|leftarrow|coloneqq)(?![a-z])", "="),
        (r"\\oplus(?![a-z])", "\u2295"),
        (r"\\(?:left|right|[bB]igg?[lr]?|q?quad|no(?:number|tag))(?![a-z])", " "),
        (r"\\(?:[a-z]{3,6}rule|hline|item|displaystyle)(?![a-z])", " "),
        (r"\\[()\[\],;:! ]|(?m:\\$)|\{\}", " "),
        (r"\\_", "_"),
    )
]


def without_latex(text: str) -> str:
    """Every line keeps its number."""
    for pattern, replacement in _MARKUP if "\\" in text else []:
        text = pattern.sub(replacement, text)
    return text
