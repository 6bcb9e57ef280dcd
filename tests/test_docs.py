"""The manual's examples run, its links lead somewhere, and it covers every command and option."""

import re
import shlex
import sys
from pathlib import Path

import pytest
import typer

import lightship
from lightship.cli import app, main

ROOT = Path(__file__).parent.parent
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
BLOCK = re.compile(r'^```(\w+)(?: title="([^"]+)")?\n(.*?)^```', re.MULTILINE | re.DOTALL)


def text(page):
    return page.read_text(encoding="utf-8")


def run_command(line, monkeypatch):
    monkeypatch.setattr(sys, "argv", shlex.split(line, comments=True))
    with pytest.raises(SystemExit) as stop:
        main()
    assert stop.value.code == 0, line


def pages_with_examples():
    for page in PAGES:
        if re.search("```(console|python)", text(page)):
            calibrates = "$ lightship calibrate" in text(page)
            yield pytest.param(page, id=page.name, marks=[pytest.mark.slow] if calibrates else [])


@pytest.mark.parametrize("page", list(pages_with_examples()))
def test_the_examples_run(page, calibrated_store, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    names = {}
    for language, title, body in BLOCK.findall(text(page)):
        if title:
            Path(title).write_text(body, encoding="utf-8")
        elif language == "python":
            exec(compile(body, page.name, "exec"), names)
        elif language == "console":
            for line in re.findall(r"^\$ (lightship.*)", body.replace("\\\n", " "), re.MULTILINE):
                run_command(line, monkeypatch)


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    broken = []
    for target, anchor in re.findall(r"\]\((?!https?:)([^)#\s]*)(?:#([^)]+))?\)", BLOCK.sub("", text(page))):
        linked = page.parent / target if target else page
        headings = re.findall(r"^#+ (.*)", text(linked), re.MULTILINE) if anchor and linked.exists() else []
        anchors = [re.sub(r"[^\w\- ]", "", heading.lower()).replace(" ", "-") for heading in headings]
        if not linked.exists() or (anchor and anchor not in anchors):
            broken.append(f"{target}#{anchor}")
    assert not broken


def test_the_readme_lists_every_page():
    assert [page.name for page in PAGES[1:] if f"(docs/{page.name})" not in text(PAGES[0])] == []


def test_every_command_option_and_public_name_is_documented():
    manual = "\n".join(map(text, PAGES))
    commands = typer.main.get_command(app).commands
    options = {
        o for command in commands.values() for one in command.params for o in one.opts if o.startswith("--")
    }
    wanted = [
        *(f"lightship {name}" for name in commands),
        *options,
        *(f"lightship.{n}" for n in lightship.__all__),
    ]
    assert len(wanted) > 50
    assert [word for word in wanted if not re.search(rf"{re.escape(word)}(?![\w-])", manual)] == []
