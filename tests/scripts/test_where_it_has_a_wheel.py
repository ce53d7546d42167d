import tomllib

import pytest
from packaging import tags

from scripts.where_it_has_a_wheel import dynamic_metadata
from tests.running import ROOT


@pytest.mark.parametrize(
    ("platform", "is_added"),
    [("manylinux_2_27_x86_64", True), ("manylinux_2_17_x86_64", False), ("musllinux_1_2_x86_64", False)],
)
def test_pyslang_is_required_only_where_it_has_a_wheel(platform, is_added, monkeypatch):
    (settings,) = tomllib.loads((ROOT / "pyproject.toml").read_text())["tool"]["dynamic-metadata"]
    monkeypatch.setattr(tags, "sys_tags", lambda: tags.cpython_tags(platforms=[platform]))
    assert bool(dynamic_metadata(settings, {})["dependencies"]) == is_added
