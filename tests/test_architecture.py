"""The rules of docs/architecture.md that import-linter does not check."""

import ast
from collections import defaultdict
from functools import cache
from graphlib import TopologicalSorter
from pathlib import Path
from string import Formatter

import grimp
import pytest

ROOT = Path(__file__).parent.parent
PACKAGES = ("dashboard", "lightship", "regressions", "warehouse")
NOT_SLOTS = {"on_page", "place", "fix", "row", "field"}


@cache
def trees():
    return {
        path.relative_to(ROOT).as_posix(): ast.parse(path.read_text(encoding="utf-8"))
        for package in PACKAGES
        for path in (ROOT / package).rglob("*.py")
    }


@cache
def nodes(file, kind):
    return [node for node in ast.walk(trees()[file]) if isinstance(node, kind)]


def test_no_public_class_name_is_defined_twice():
    files = defaultdict(list)
    for file, tree in trees().items():
        for node in tree.body:
            if isinstance(node, ast.ClassDef) and not node.name.startswith("_"):
                files[node.name].append(file)
    assert len(files) > 100
    assert {name: found for name, found in files.items() if len(found) > 1} == {}


def test_no_module_imports_itself_through_others():
    """Imports inside functions count too."""
    graph = grimp.build_graph(*PACKAGES, cache_dir=None)
    imports = {module: graph.find_modules_directly_imported_by(module) for module in graph.modules}
    assert len(list(TopologicalSorter(imports).static_order())) > 200  # a cycle raises CycleError


def message_calls():
    for file in trees():
        for node in nodes(file, ast.Call):
            if getattr(node.func, "id", "") == "Message":
                yield f"{file}:{node.lineno}", node


def is_built_at_run_time(node):
    return any(isinstance(part, ast.JoinedStr | ast.BinOp) for part in ast.walk(node))


def test_no_template_is_built_from_text_at_run_time():
    """Braces in a user's text would be read as slots."""
    templates = [
        (place, text)
        for place, call in message_calls()
        for text in (*call.args[1:], *(one.value for one in call.keywords if one.arg == "on_page"))
    ]
    templates += [
        (f"{file}:{node.lineno}", node.value)
        for file in trees()
        for node in nodes(file, ast.Assign)
        if getattr(node.targets[0], "id", "") == "template"
        if isinstance(node.value, ast.JoinedStr | ast.BinOp)
    ]
    assert len(templates) > 300
    assert [place for place, text in templates if is_built_at_run_time(text)] == []


def literal_templates(call, file):
    """Its template and page wording; for a variable, the text that was last assigned to it."""
    for text in (*call.args[1:], *(one.value for one in call.keywords if one.arg == "on_page")):
        if isinstance(text, ast.Name):
            earlier = [
                node
                for node in nodes(file, ast.Assign)
                if getattr(node.targets[0], "id", "") == text.id
                if 0 <= call.lineno - node.end_lineno <= 3
            ]
            text = max(earlier, key=lambda node: node.lineno).value if earlier else text
        for choice in (text.body, text.orelse) if isinstance(text, ast.IfExp) else (text,):
            if isinstance(choice, ast.Constant) and isinstance(choice.value, str):
                yield choice.value


@pytest.mark.parametrize("package", PACKAGES)
def test_every_slot_of_a_message_gets_a_value(package):
    """A missing one would fail only when the message is shown."""
    missing = []
    for place, call in message_calls():
        given = {one.arg for one in call.keywords} - NOT_SLOTS
        if place.startswith(package) and None not in given:  # None stands for **values
            for template in literal_templates(call, place.partition(":")[0]):
                missing += [(place, s) for _, s, _, _ in Formatter().parse(template) if s and s not in given]
    assert missing == []
