import os
import subprocess
import sys
from pathlib import Path

import pytest

from nrgui.cli import check
from nrgui.core.assets import RESOURCES
from nrgui.files import read_plan

SHEETS = Path(__file__).parents[1] / "sheets"
OPTIONS = ["--step", "60", "--machines", "2", "--objective", "total_tardiness"]
SHOP = RESOURCES / "examples" / "press-shop.nrplan"


@pytest.fixture
def plan(tmp_path):
    return tmp_path / "week.nrplan"


@pytest.fixture
def bring(run, plan):
    def bring(folder, *options, start="2027-01-11T00:00"):
        return run(
            "import",
            *sorted((SHEETS / folder).iterdir()),
            "--output",
            plan,
            "--start",
            start,
            *OPTIONS,
            *options,
        )

    return bring


def test_files_as_people_save_them_give_the_same_plan(run, bring, plan):
    saved = set()
    for folder in ("clean", "german-excel", "us-excel"):
        assert bring(folder, "--replace")[0] == 0
        saved.add(plan.read_bytes().partition(b'"import"')[0])
    assert len(saved) == 1 and read_plan(plan).problem.jobs[0].id == "00070"
    assert run("solve", plan, "--json")[1][0]["objective"] == 158


def test_ambiguous_dates_are_asked_about(run, bring, plan):
    status, _, err = bring("ambiguous-dates")
    assert (status, plan.exists()) == (2, False) and "--dates dmy" in err
    assert bring("ambiguous-dates", "--dates", "dmy", start="2027-02-01T00:00")[0] == 0
    assert run("solve", plan, "--json")[1][0]["objective"] == 158


def test_all_mistakes_come_at_once_and_nothing_is_written(bring, plan):
    status, _, err = bring("mistakes")
    assert (status, plan.exists()) == (2, False)
    assert [line.partition(":")[0] for line in err.splitlines()[:-1]] == [
        'jobs.csv, row 3, column "Due date"',
        'jobs.csv, row 6, column "Duration (h)"',
        'jobs.csv, row 11, column "Order"',
        'usage.csv, row 20, column "Order"',
    ]


def test_an_existing_plan_is_updated_and_a_damaged_one_is_not_overwritten(run, bring, plan):
    bring("clean")
    run("solve", plan, "--output", plan)
    schedule = read_plan(plan).schedule
    status, out, _ = bring("us-excel")
    assert (status, read_plan(plan).schedule) == (0, schedule) and "Nothing has changed" in out
    plan.with_name("rush.csv").write_text("Job,Hours\nrush,1\n")
    status, _, err = run("import", plan.with_name("rush.csv"), "--output", plan)
    assert (status, read_plan(plan).schedule) == (2, schedule) and "--keep-missing" in err
    plan.write_bytes(damaged := plan.read_bytes()[:-20])
    status, _, err = bring("clean")
    assert (status, plan.read_bytes()) == (2, damaged) and "--replace" in err


def test_columns_can_be_named_and_ignored_ones_are_told(run, plan, tmp_path):
    (table := tmp_path / "t.csv").write_text("Ticket,Effort,Colour,Weight\nA,3,red,heavy\n")
    wishes = [
        part for wish in ("Ticket=job", "Effort=duration", "Weight=ignore") for part in ("--column", wish)
    ]
    status, out, _ = run("import", table, "--output", plan, *wishes)
    assert (status, read_plan(plan).problem.jobs[0].duration) == (0, 3)
    assert 'kept as your own the column "Colour"' in out and 'ignored the column "Weight"' in out
    assert read_plan(plan).problem.jobs[0].info == {"Colour": "red"}


def test_pictures_need_no_display_and_tables_no_qt(tmp_path):
    script = (
        "import sys; from nrgui.cli.main import main\n"
        "for suffix in ('xlsx', 'csv', 'pdf', 'png', 'svg'):\n"
        "    assert main(['export', sys.argv[1], 'out.' + suffix]) == 0\n"
        "    assert ('PySide6' in sys.modules) == (suffix[0] in 'ps')"
    )
    bare = {name: value for name, value in os.environ.items() if name not in ("DISPLAY", "QT_QPA_PLATFORM")}
    subprocess.run([sys.executable, "-c", script, SHOP], cwd=tmp_path, env=bare, check=True)
    heads = {path.suffix: path.read_bytes()[:4] for path in tmp_path.iterdir()}
    assert heads == {
        ".xlsx": b"PK\3\4",
        ".csv": b"\xef\xbb\xbfJ",
        ".pdf": b"%PDF",
        ".png": b"\x89PNG",
        ".svg": b"<?xm",
    }


def test_an_export_that_cannot_be_written_says_why(run, tmp_path):
    status, _, err = run("export", SHOP, tmp_path / "gone" / "plan.csv")
    assert status == 2 and "not written: No such file" in err


def test_an_unexpected_error_is_a_sentence_and_a_log(run, monkeypatch, state_folder):
    monkeypatch.setattr(check, "check", lambda *_: 1 / 0)
    status, _, err = run("check", SHOP)
    assert status == 1 and "Traceback" not in err and str(state_folder) in err
    assert "ZeroDivisionError" in (state_folder / "errors.log").read_text()


def test_a_question_names_the_options_that_answer_it(run, plan, tmp_path):
    (table := tmp_path / "t.csv").write_text(
        "Order,Hours,Plant,Status\nA,1,North,Z7\nB,1,South,Open\nC,1,North,Done\n"
    )
    status, _, err = run("import", table, "--output", plan)
    assert status == 2 and '--take "Status=Z7"' in err
    status, out, _ = run("import", table, "--output", plan, "--take", "Status=Z7", "--only", "Plant=North")
    assert [job.id for job in read_plan(plan).problem.jobs] == ["A"]
    assert "1 of 3 rows taken" in out


def test_a_kind_and_a_default_time_can_be_given_and_a_preview_writes_nothing(run, plan, tmp_path):
    (table := tmp_path / "t.csv").write_text("Order,Item,Qty,Due date\nA,door,90,2027-01-12\n")
    wishes = ["--kind", "t.csv=jobs", "--default-time", "30/h", "--preview"]
    status, out, _ = run("import", table, "--output", plan, *wishes)
    assert (status, plan.exists()) == (0, False) and "M1       3 h" in out


def test_again_reads_the_same_files_in_the_same_way_after_the_folder_has_moved(run, tmp_path):
    (old := tmp_path / "old").mkdir()
    (old / "t.csv").write_text("Ticket,Effort,Plant,Status\nA,1,North,Open\nB,1,South,Open\n")
    wishes = ["--column", "Ticket=job", "--column", "Effort=duration", "--skip", "Plant=South"]
    run(
        "import", old / "t.csv", "--output", old / "p.nrplan", "--step", "60", "--durations", "hours", *wishes
    )
    run("solve", old / "p.nrplan", "--method", "cp", "--output", old / "p.nrplan")
    plan = old.rename(tmp_path / "new") / "p.nrplan"
    plan.with_name("t.csv").write_text("Ticket,Effort,Plant\nA,4,North\nB,1,South\nC,2,North\n")
    status, out, err = run("import", "--again", plan)
    assert [(job.id, job.duration) for job in read_plan(plan).problem.jobs] == [("A", 4), ("C", 2)]
    assert status == 0 and "1 job added: C" in out and 'no longer has "Status"' in err
    plan.write_text(plan.read_text().replace('"habits"', '"rabbits"'))
    status, _, err = run("import", "--again", plan)
    assert (status, len(read_plan(plan).schedule)) == (2, 1) and "damaged" in err
