"""The manual's examples are real."""

import re
from pathlib import Path

from nrgui.files import read_plan
from solvers.registry import METHODS

DOCS = Path(__file__).parents[1] / "docs"


def examples(page, language):
    return re.findall(f"```{language}\n(.*?)```", (DOCS / page).read_text("utf-8"), re.DOTALL)


def test_the_library_example_runs():
    names = {}
    exec(examples("library.md", "python")[0], names)
    assert names["result"].bound == 1


def test_the_plan_file_examples_open(tmp_path):
    durations = []
    for text in examples("plan-file.md", "json"):
        (tmp_path / "plan.nrplan").write_text(text)
        durations.append(read_plan(tmp_path / "plan.nrplan").problem.jobs[0].duration)
    assert durations == [3, 3, 4, 6]


def test_every_link_leads_somewhere():
    for page in (DOCS.parent / "README.md", *DOCS.glob("*.md")):
        for name, heading in re.findall(r"\]\((?!http)([^)#]*)#?([^)]*)\)", page.read_text("utf-8")):
            target = page.parent / name if name else page
            assert target.exists(), (page.name, name)
            if heading:
                headings = re.findall("^#+ (.*)", target.read_text("utf-8").lower(), re.MULTILINE)
                assert heading in [re.sub(r"[^\w -]", "", each).replace(" ", "-") for each in headings]


def test_every_method_is_described():
    page = (DOCS / "algorithms.md").read_text("utf-8")
    assert [name for name in METHODS if f"| `{name}` |" not in page] == []
