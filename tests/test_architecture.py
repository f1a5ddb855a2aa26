"""The rules of docs/architecture.md that import-linter cannot see."""

import ast
from collections import Counter

from support import ROOT

PACKAGE = ROOT / "wmplan"
TREES = {
    path.relative_to(PACKAGE).as_posix(): ast.parse(path.read_text("utf-8"))
    for path in PACKAGE.rglob("*.py")
}


def test_each_class_name_has_one_meaning():
    names = Counter(
        node.name for tree in TREES.values() for node in tree.body if isinstance(node, ast.ClassDef)
    )
    assert len(names) > 100
    assert [name for name, count in names.items() if count > 1] == []


def test_a_module_that_is_named_by_a_string_lies_in_the_importer_s_own_package():
    prefixes = {}
    for path, tree in TREES.items():
        for node in ast.walk(tree):
            if isinstance(node, ast.Call) and getattr(node.func, "id", "") == "import_module":
                prefixes[path] = node.args[0].values[0].value
    assert "planners/registry.py" in prefixes
    for path, prefix in prefixes.items():
        package = ".".join(["wmplan", *path.split("/")[:-1]])
        assert prefix == "." or prefix.startswith(f"{package}."), path
