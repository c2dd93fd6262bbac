"""Reading, writing and fetching the made-up JSON of benchmarks/specs/plant."""

import json
import multiprocessing
from functools import partial
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from itertools import chain, count, takewhile
from pathlib import Path
from typing import Any

from . import Work, generators

_SPEC = generators.MADE_UP / "plant/plant.yaml"
_PAGE = 500
_ORDER = "PO-20417"


def gridwire_decode(model: str, file: str) -> Work:
    api = generators.gridwire_api("plant")
    return partial(api.decode, Path(file).read_bytes(), getattr(api, model))


def gridwire_encode(model: str, file: str) -> Work:
    return partial(generators.gridwire_api("plant").encode, gridwire_decode(model, file)())


def pydantic_decode(model: str, file: str) -> Work:
    kind = getattr(generators.pydantic_models(_SPEC, decimal=True), model)
    return partial(kind.model_validate_json, Path(file).read_bytes())


def pydantic_encode(model: str, file: str) -> Work:
    message: Any = pydantic_decode(model, file)()
    return lambda: message.model_dump_json(exclude_none=True).encode()


def msgspec_decode(model: str, file: str) -> Work:
    from msgspec.json import Decoder

    from . import structs

    return partial(Decoder(getattr(structs, model)).decode, Path(file).read_bytes())


def msgspec_encode(model: str, file: str) -> Work:
    from msgspec.json import Encoder

    return partial(Encoder(decimal_format="number").encode, msgspec_decode(model, file)())


def gridwire_call(file: str) -> Work:
    return partial(generators.gridwire_api("plant").Client(_serve(file)).get_order, id=_ORDER)


def httpx2_call(file: str) -> Work:
    """It gives dicts, and checks nothing but the status."""
    import httpx2

    client, url = httpx2.Client(), f"{_serve(file)}/orders/{_ORDER}"
    return lambda: client.get(url).raise_for_status().json()


def gridwire_iterate(file: str) -> Work:
    client = _paged_client(file)
    return lambda: {"parts": list(client.iter_list_parts())}


def gridwire_loop(file: str) -> Work:
    """It reads each page once, so it would not notice items that move between pages."""
    client = _paged_client(file)

    def fetch() -> object:
        pages = takewhile(bool, (client.list_parts(page=page).parts for page in count(1)))
        return {"parts": list(chain.from_iterable(pages))}

    return fetch


def _paged_client(file: str) -> Any:
    """Its pages come from memory."""
    import httpx2

    parts = json.loads(Path(file).read_bytes())["parts"]
    # Two empty pages, since the iterator makes sure of the end.
    starts = range(0, len(parts) + 2 * _PAGE, _PAGE)
    pages = [json.dumps({"parts": parts[start : start + _PAGE]}) for start in starts]

    def answer(request: httpx2.Request) -> httpx2.Response:
        page = pages[int(request.url.params.get("page", 1)) - 1]
        return httpx2.Response(200, headers={"Content-Type": "application/json"}, content=page)

    http = httpx2.Client(transport=httpx2.MockTransport(answer))
    return generators.gridwire_api("plant").Client("http://127.0.0.1", http_client=http)


def _serve(file: str) -> str:
    """On loopback, from another process, whose time does not count."""
    body = Path(file).read_bytes()

    class Handler(BaseHTTPRequestHandler):
        protocol_version = "HTTP/1.1"
        wbufsize = -1  # One packet for each reply.

        def do_GET(self) -> None:
            self.send_response_only(200)
            self.send_header("Content-Type", "application/json")
            self.send_header("Content-Length", str(len(body)))
            self.end_headers()
            self.wfile.write(body)

    server = ThreadingHTTPServer(("127.0.0.1", 0), Handler)
    multiprocessing.get_context("fork").Process(target=server.serve_forever, daemon=True).start()
    return f"http://127.0.0.1:{server.server_port}"
