"""The manual's examples, run as they are printed. tests/slurm runs the tutorial's job."""

import re
import shlex
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[2]


def blocks(page, language):
    return re.findall(rf"^```{language}\n(.*?)^```", (ROOT / page).read_text(), flags=re.MULTILINE | re.DOTALL)


def commands(page, program):
    lines = [shlex.split(line) for block in blocks(page, "sh") for line in block.splitlines()]
    return [words[1:] for words in lines if words[0] == program]


@pytest.fixture
def in_project(isleplan):
    for folder in ("examples", "instances"):
        (isleplan.folder / folder).symlink_to(ROOT / folder)
    return isleplan


@pytest.mark.parametrize(
    ("page", "language", "file"),
    [
        ("README.md", "csv", "workshop.csv"),
        ("docs/tutorial.md", "csv", "workshop.csv"),
        ("docs/tutorial.md", "toml", "topologies.toml"),
    ],
)
def test_a_page_shows_the_example_file_itself(page, language, file):
    assert blocks(page, language) == [(ROOT / "examples" / file).read_text()]


def test_the_readme_shows_what_the_program_prints(in_project):
    """It leaves out the last lines, which tell of the machine and the time."""
    [session] = blocks("README.md", "console")
    command, *shown, ellipsis = session.splitlines()
    assert ellipsis == "..."
    assert in_project(*shlex.split(command)[2:]).stdout.splitlines()[: len(shown)] == shown


def test_the_tutorial_ends_with_a_chart_and_a_study_report(in_project):
    for arguments in commands("docs/tutorial.md", "isleplan"):
        in_project(*arguments)
    assert "flange" in (in_project.folder / "workshop.html").read_text()
    assert "What changed" in (in_project.folder / "new-plan.html").read_text()
    assert len(list(in_project.folder.glob("topologies/runs/*.h5"))) == 18
    assert "complete" in (in_project.folder / "topologies.html").read_text()


def anchors(page):
    headings = re.findall(r"^#+ (.*)", page.read_text(), flags=re.MULTILINE)
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}


def test_every_link_in_the_manual_leads_somewhere():
    for page in [ROOT / "README.md", *ROOT.glob("docs/*.md"), *ROOT.glob("results/**/*.md")]:
        for path, anchor in re.findall(r"\]\((?!http)([^)#]*)#?([^)]*)\)", page.read_text()):
            target = page.parent / path if path else page
            assert target.exists(), f"{page.name} links to {path}"
            assert not anchor or anchor in anchors(target), f"{page.name} links to {path}#{anchor}"
