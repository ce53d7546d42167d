"""A file as people save it gives what the clean file gives."""

import json
import re

import pytest

from prover import read
from prover.algebra import Ring
from prover.errors import InputError
from prover.writers.table import READ_BACK
from tests.formats.samples import files_of, read_files, read_text
from tests.schemes import classical, nested, strassen

SCHEME = nested(strassen(), classical(1, 1, 2))
MATRIX = [[1, 0, -1], [0, 2, 1], [1, 1, 0], [-1, 0, 1]]

HABITS = {
    "byte-order mark": lambda text: text.encode("utf-8-sig"),
    "UTF-16": lambda text: text.encode("utf-16"),
    "UTF-16 without a mark": lambda text: text.encode("utf-16-be"),
    "UTF-32": lambda text: text.encode("utf-32"),
    "Windows-1252": lambda text: ("# Winograd’s café\n" + text.replace("-", "–")).encode("cp1252"),  # noqa: RUF001
    "CRLF": lambda text: text.replace("\n", "\r\n"),
    "CR": lambda text: text.replace("\n", "\r"),
    "no last line end": str.rstrip,
    "blank lines": lambda text: "\n\n" + text.replace("\n", "\n\n"),
    "indented": lambda text: re.sub(r"(?m)^(.+)$", r"  \1 \t", text),
    "comment lines": lambda text: "# found in 2026\n% by a flip graph\n" + text + "// the end\n",
    "comments after lines": lambda text: re.sub(r"(?m)^([^#\n]+)$", r"\1  # checked", text),
    "title": lambda text: "A scheme of rank 14, after Strassen (1969)\n" + text,
    "Markdown fence": lambda text: f"```text\n{text}```\n",
    "upper case": str.upper,
    "Unicode minus": lambda text: text.replace("-", "−"),
    "no-break spaces": lambda text: text.replace(" ", "\u00a0"),
    "tabs": lambda text: text.replace(" ", "\t"),
    "decimals": lambda text: re.sub(r"(?<![\w.])\d+(?![\w.])", r"\g<0>.0", text),
    "trailing commas": lambda text: re.sub(r"(?<=\d)(?=[\]}]|\n)", ",", text),
}


@pytest.mark.parametrize("habit", HABITS)
def test_every_format_survives(habit):
    for format in READ_BACK:
        clean = files_of(SCHEME, format)
        saved = [HABITS[habit](data.decode()) for data in clean]
        document = read_files([each.encode() if isinstance(each, str) else each for each in saved])
        assert (document.subject, document.published) == (SCHEME, read_files(clean).published), format


@pytest.mark.parametrize(
    "text",
    [
        "1,0,-1\n0,2,1\n1,1,0\n-1,0,1\n",
        "1;0;-1;\n0;2;1;\n1;1;0;\n-1;0;1;\n;;;\n",
        "sep=;\n1,0;0,0;-1,0\n0,0;2,0;1,0\n1,0;1,0;0,0\n-1,0;0,0;1,0\n",
        '"1","0","-1"\n"0","+2","1"\n"1","1","0"\n"-1","0","1e0"\n',
        "4 3\n1 0 -1\n0 2 1\n1 1 0\n-1 0 1\n",
        "1\n4 3\n1 0 -1\n0 2 1\n1 1 0\n-1 0 1\n",
        "x1,x2,x3\n1,0,-1\n0,2,1\n1,1,0\n-1,0,1\n",
        "x3,x1,x2\n-1,1,0\n1,0,2\n0,1,1\n1,-1,0\n",
        ",x2,x1,x3\ny1,0,1,-1\ny2,2,0,1\ny3,1,1,0\ny4,0,-1,1\n",
        ",0,1,2\n0,1,0,-1\n1,0,2,1\n2,1,1,0\n3,-1,0,1\n",
        "| a | b | c |\n|---|---|---|\n| 1 | 0 | -1 |\n| 0 | 2 | 1 |\n| 1 | 1 | 0 |\n| -1 | 0 | 1 |\n",
        "M = [1 0 -1; 0 2 1; 1 1 0; -1 0 1];",
        "[ 1  0 -1]\n[ 0  2  1]\n[ 1  1  0]\n[-1  0  1]\n",
        "[[ 1  0 -1]\n [ 0  2  1]\n [ 1  1  0]\n [-1  0  1]]",
        "\\begin{pmatrix}\n1 & 0 & -1 \\\\ 0 & 2 & 1 \\\\\n1 & 1 & 0 \\\\\n-1 & 0 & 1\n\\end{pmatrix}",
        "{{1, 0, -1}, {0, 2, 1}, {1, 1, 0}, {-1, 0, 1}}",
        f"M = np.array({MATRIX}, dtype=np.int8)",
        f"matrix(ZZ, {MATRIX})",
        str([tuple(row) for row in MATRIX]),
        str(tuple(tuple(row) for row in MATRIX)),
    ],
)
def test_spellings_of_a_matrix(text):
    assert read_text(text).subject.dense() == MATRIX


def test_rows_of_bits():
    assert read_text("0110\n1011\n").subject.dense() == [[0, 1, 1, 0], [1, 0, 1, 1]]


def test_sage_names_its_ring():
    assert read_text("matrix(GF(2), [[1, 1], [0, 1]])").subject.ring is Ring.GF2


def test_json_as_python_prints_it():
    fields = json.loads(files_of(SCHEME, "reduced-json")[0])
    assert read_text(repr(fields)).subject == SCHEME


@pytest.mark.parametrize(
    ("remark", "encoding"), [("番号表示の表", "cp932"), ("the “best”\tso far", "utf-8"), ("“é”", "cp1252")]
)
def test_a_remark_in_json_may_hold_anything(remark, encoding):
    text = files_of(SCHEME, "json")[0].decode().replace("{", f'{{"remark": "{remark}",', 1)
    assert read(text.encode(encoding)).subject == SCHEME


def test_json_from_a_word_processor():
    assert read_text(re.sub('"(.*?)"', r"“\1”", files_of(SCHEME, "json")[0].decode())).subject == SCHEME


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("", "empty"),
        ("Dear colleague,\nthe scheme is attached.\n", "not in any known format"),
        ("%PDF-1.7", "a PDF"),
        ("1 0\n1 \0 1", "line 2 holds a zero byte"),
        ("1,0,1\n1,,1\n", "line 2 has an empty cell"),
        ("1 0 1\n1 1\n1 1 1\n", "line 2 has 2 numbers, but line 1 has 3"),
        ("1 0 1\n1 NaN 1\n", "line 2: 'NaN' is not a number"),
        ("1,0,1\n1,#REF!,1\n", "line 2: #REF! is not a number"),
        ("1,0,(1)\n1,1,1\n", "may mean a negative number"),
        ("1;1,000\n0;1\n", "decimals or thousands"),
        ("1 0 1\n...\n1 1 0\n", "line 2 stands for rows that are left out"),
        ("1 0 1\n1 1 0\n⋮ ⋮ ⋮\n", "line 3 stands for rows that are left out"),
        ("1) 1 0\n2) 1 1\n", "brackets around the numbers do not pair up"),
        ("1 1 1\n1 2 -1\n2 2 1\n0 0 0\n", "looks like .sms without its line"),
        ('"w": [\n[1, 0],\n[0, 1]\n]\n}', "do not pair up"),
        ("0x1 0x2\n1 1\n", "written as bytes"),
        ("M <- rbind(c(1, 0, -1),\n0, 2, 1,\n1, 1, 1)\n", "do not pair up"),
        ("data is 1 0 1 here and now\n1 1 0\n0 1 1\n", "line 1 is not a row of numbers"),
        ("M = SA[1 0 -1\n0 2 1\n1 1 1]\n", "is a range"),
        ("4×2 Matrix{Int64}:\n1 0\n1 1\n", "gives the size as 4 by 2"),
        ("++\n+-\n\n+-\n++\n", "line 4 may start a second matrix"),
        ("# forward\n1 0\n1 1\n# inverse\n1 0\n-1 1\n", "line 5 may start a second matrix"),
        *(
            (text, "may not be the one that the numbers show")
            for text in (
                "A = [1 0 1; 0 2 1]';",
                "A = [1 0; 1 1];\nA = A*A;\n",
                "\\begin{pmatrix}\n1 & 0 \\\\\n1 & 1\n\\end{pmatrix}^{-1}",
                "{{1, 0}, {1, 1}} // Transpose",
                "/* column-major */\nint m[2][2] = {{1, 0}, {1, 1}};",
                "Had\n--\n++\n+-\n",
                "   y0 y1\nx0 1 0\nx1 1 1\n",
            )
        ),
        ("1 0 1\nsee below\n1 1 0\n", "line 2 is not a row of numbers"),
        ("3 3\n1 0 1\n1 1 0\n", "gives the size as 3 by 3, but it is 2 by 3"),
        ("1 0 1\n#\n1 1 0\n", "three blocks"),
        ("2 2 M\n1 1 1\n", "cut off"),
        ("2 2 M\n1 3 1\n0 0 0\n", "line 2: row 1, column 3 is outside"),
        ("2 2 M\n1 1 1\n1 1 2\n0 0 0\n", "line 3: row 1, column 1 is given twice"),
        ('{"u": [[1]], "v": [[1]],\n"w": [[', "line 2, column 8: the JSON is cut off"),
        ('{"u": [[1]], "v": [[1]]}', '"w" is missing'),
        ('{"u": [[1]], "u": [[2]]}', "given twice"),
        ('{"u": [[1], [1]], "v": [[1]], "w": [[1, 1, 1]]}', "disagree on the number of products"),
        ("{{1, 0}, {1, 1}", "never closed"),
    ],
)
def test_a_damaged_or_ambiguous_file_names_the_cause(text, cause):
    with pytest.raises(InputError, match=re.escape(cause)):
        read_text(text)
