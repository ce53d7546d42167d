"""The manual's commands run, and its links lead somewhere."""

import doctest
import re
import shlex
import subprocess
import sys

import pytest

from tests.running import ROOT, run

PAGES = sorted([ROOT / "README.md", *(ROOT / "docs").rglob("*.md")])
BLOCK = re.compile(r"^```(\w+) ?(\S*)\n(.*?)^```", re.MULTILINE | re.DOTALL)


def name_of(page):
    return str(page.relative_to(ROOT))


@pytest.mark.parametrize(
    "page", [ROOT / "docs/guide" / name for name in ("first-audit.md", "models.md")], ids=name_of
)
def test_the_commands_of_a_page_print_what_it_shows(page, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("COLUMNS", "80")
    commands = 0
    for language, file, text in BLOCK.findall(page.read_text(encoding="utf-8")):
        if file:
            (tmp_path / file).write_text(text)
        for session in re.split(r"(?m)^\$ ", text)[1:] if language == "console" else ():
            command, _, shown = session.partition("\n")
            program, *arguments = shlex.split(command)
            if program == "python":
                printed = subprocess.run([sys.executable, *arguments], capture_output=True, text=True).stdout
            else:
                result = run(*arguments)
                assert result.exit_code == ("refuted" in shown), result.stderr
                printed = result.stdout
            assert doctest.OutputChecker().check_output(shown, printed, doctest.ELLIPSIS), printed
            commands += 1
    assert commands > 2


def anchors(page):
    headings = re.findall(r"(?m)^#+ (.*)", BLOCK.sub("", page.read_text(encoding="utf-8")))
    return {re.sub(r"[^\w\- ]", "", each.lower()).replace(" ", "-") for each in headings}


@pytest.mark.parametrize("page", PAGES, ids=name_of)
def test_every_link_leads_somewhere(page):
    text = re.sub(r"`[^`\n]*`", "", BLOCK.sub("", page.read_text(encoding="utf-8")))
    for path, anchor in re.findall(r"\]\((?!https?:)([^)#\s]*)#?([^)\s]*)\)", text):
        target = page.parent / path if path else page
        assert target.exists(), path
        assert not anchor or anchor in anchors(target), f"{path}#{anchor}"


def test_the_index_lists_every_page():
    index = (ROOT / "docs" / "README.md").read_text(encoding="utf-8")
    pages = [page.relative_to(ROOT / "docs") for page in (ROOT / "docs").glob("*/*.md")]
    assert [page for page in pages if f"({page})" not in index] == []


def test_the_readmes_examples_work_in_an_empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    commands = re.findall(r"(?m)^cn122-prove (.*)", (ROOT / "README.md").read_text(encoding="utf-8"))
    assert len(commands) > 5
    for command in commands:
        result = run(*shlex.split(command.replace("--time 10", "--steps 20"), comments=True))
        assert result.exit_code == 0, (command, result.stderr)
