"""Included files come from the file's own folder, and belong to its item."""

import pickle
import shutil

import pytest

from prover import read
from prover.errors import InputError
from prover.formats import list_items

GATES = "assign y = x[0] ^ x[1];\n"


@pytest.fixture
def folder(tmp_path):
    (tmp_path / "design/include").mkdir(parents=True)
    for name in ("outside.vh", "design/include/gates.vh"):
        (tmp_path / name).write_text(GATES)
    return tmp_path / "design"


def design(folder, body):
    (folder / "top.v").write_text(f"module top(input [1:0] x, output y);\n{body}\nendmodule\n")
    return folder / "top.v"


@pytest.mark.parametrize(
    "body",
    [
        '`include "include/gates.vh" // and not `include "missing.vh"',
        '`include "include/outer.vh"',
        '`define GATES "include/gates.vh"\n`include `GATES',
        '`define PART(name) `"include/name.vh`"\n`include `PART(gates)',
        '`ifdef OTHER\n`include "../outside.vh"\n`else\n`include "./include/gates.vh"\n`endif',
    ],
)
def test_an_item_holds_what_it_includes(folder, body):
    guarded = '`ifndef OUTER\r\n`define OUTER\r\n`include "outer.vh"\r\n`include "gates.vh"\r\n`endif'
    (folder / "include/outer.vh").write_text(guarded, encoding="utf-16")
    (item,) = list_items(design(folder, body))
    (folder / "include/gates.vh").write_text("assign y = x[0];")
    (changed,) = list_items(folder / "top.v")
    shutil.rmtree(folder)
    assert pickle.loads(pickle.dumps(item)).read().subject.dense() == [[1, 1]]
    assert changed.read().subject.dense() == [[1, 0]]
    assert changed.content != item.content


@pytest.mark.parametrize(
    ("body", "cause"),
    [
        ('`include "../outside.vh"', "line 2: '../outside.vh' can't be included"),
        ('`include "OUTSIDE"', "can't be included"),
        ('`include "link.vh"', "can't be included"),
        ('`include "include"', "can't be included"),
        ('`define NAME "OUTSIDE"\n`include `NAME', "line 3: .* can't be included"),
        ("`include <OUTSIDE>", "needs a name in quotes"),
        ('`define USE(name) `include name\n`USE("OUTSIDE")', "part of a macro"),
        ('`define USE(end) `inc``end "OUTSIDE"\n`USE(lude)', "line 3"),
        ('`define USE(word) `word "OUTSIDE"\n`USE(include)', "line 3: .* part of a macro"),
        ('`include "top.v"', "includes itself"),
        ('`include "include/gates.vh"\nwire t = u;', "line 3: use of undeclared"),
        ('`include "bad.vh"', "line 3 of 'bad.vh': .*NOT"),
    ],
)
def test_what_is_not_included(folder, body, cause):
    outside = folder.parent / "outside.vh"
    (folder / "link.vh").symlink_to(outside)
    (folder / "bad.vh").write_text("\n\nassign y = ~x[0];")
    with pytest.raises(InputError, match=cause):
        read(design(folder, body.replace("OUTSIDE", str(outside))))


def test_bytes_have_no_folder(folder, monkeypatch):
    monkeypatch.chdir(folder)
    path = design(folder, '`include "include/gates.vh"')
    assert read("top.v").published == 1
    with pytest.raises(InputError, match="only a file on disk"):
        read(path.read_bytes())
