"""Exports on a real LaTeX page, and in a real PDF reader. `.ci/run paper` installs both and runs these."""

import json
import os
import random
import re
import subprocess
import sys
from pathlib import Path

import matplotlib.image
import numpy as np
import pytest

import isleplan_report
from isleplan_report.document.latex import to_latex
from isleplan_report.document.tables import Column, Table

ROOT = Path(__file__).resolve().parents[2]
pytestmark = pytest.mark.paper


def output(*command, cwd=None):
    done = subprocess.run(list(map(str, command)), cwd=cwd, capture_output=True, check=False)
    assert (done.returncode, done.stderr) == (0, b""), done.stdout[-2000:]
    return done.stdout.decode(errors="replace")


def overflows(folder):
    """LaTeX's complaints about an article with every table and figure below `folder`, unscaled."""
    tables, figures = (sorted(folder.glob(f"*/*.{ending}")) for ending in ("tex", "pdf"))
    body = [rf"\noindent\input{{{table}}}\clearpage" for table in tables]
    body += [
        rf"\begin{{figure}}\centering\includegraphics{{{f}}}\caption{{A}}\end{{figure}}\clearpage" for f in figures
    ]
    head = r"\documentclass{article}\usepackage{booktabs,graphicx}\begin{document}"
    (folder / "paper.tex").write_text("\n".join([head, *body, r"\end{document}"]))
    log = output("pdflatex", "-interaction=nonstopmode", "-halt-on-error", "paper.tex", cwd=folder)
    return re.findall(r"Overfull.*|Float too large.*", log)


def export(source, folder, *options):
    """In a process of its own and with no cache of Matplotlib's, to hear all that it prints."""
    command = [sys.executable, "-m", "isleplan_report", source, "--out", folder / "r.html", *options]
    command += ["--figures", folder, "--tables", folder, "--table-format", "latex"]
    environment = os.environ | {
        "PYTHONPATH": str(Path(isleplan_report.__file__).parents[1]),
        "MPLCONFIGDIR": os.devnull,
    }
    done = subprocess.run(command, env=environment, capture_output=True, text=True, check=False)
    assert (done.returncode, done.stderr) == (0, "")


def test_every_export_of_a_study_and_a_run_fits_the_page(make_study, solve, tmp_path):
    grid = """islands = 4
        generations = 12
        [vary]
        topology = ["isolated", "small-world", "dynamic"]
        migration-interval = [1, 2, 4]
        per-island = ["none", "mutation-rate=0.05..0.5 crossover-rate=0.6,0.9"]"""
    known = tmp_path / "known.csv"
    known.write_text("instance,value\nplants-10x43,1986\nplants-15x64,2298\n")
    study = make_study(grid, instances=("plants-10x43", "plants-15x64"))
    export(study, tmp_path / "study", "--best-known", known, "--baseline", known, "--plot-instances", "1")
    export(solve("choices-20x195"), tmp_path / "run")
    assert len(list(tmp_path.glob("*/*.tex"))) > 20
    assert overflows(tmp_path) == []


def test_tables_of_any_names_fit_the_page_and_the_check_sees_one_that_does_not(tmp_path):
    draw = random.Random(1)

    def name():
        return "".join(
            draw.choices(draw.choice(["MW%&#@", "ab -_=/.", "GEAR 0123", r"\{}<>~^[*"]), k=draw.randrange(90))
        )

    (tmp_path / "tables").mkdir()
    for number in range(12):
        texts, numbers = draw.randint(1, 4), draw.randrange(12)
        columns = [Column(f"text{n}") for n in range(texts)]
        columns += [Column(f"n{n}", ".2f", group=f"{n // 3} {number * 'long name '}") for n in range(numbers)]
        rows = [
            [*(name() for _ in range(texts)), *(draw.uniform(-1e5, 1e5) for _ in range(numbers))] for _ in range(30)
        ]
        (tmp_path / "tables" / f"{number}.tex").write_text(to_latex(Table("t", "", columns, rows)))
    (tmp_path / "tables" / "wide.tex").write_text(r"\rule{346pt}{1pt}")
    assert [complaint[:21] for complaint in overflows(tmp_path)] == [r"Overfull \hbox (1.0pt"]


def test_korean_names_show_in_a_pdf(solve, tmp_path):
    instance = json.loads((ROOT / "instances" / "moon-5x21-fixed.json").read_text())
    run = solve(json.loads(json.dumps(instance).replace('"M1"', '"선반 가공 旋盤"')))
    export(run, tmp_path, "--figure-format", "pdf", "--figure-format", "png", "--figure-width", "page")
    listed = output("pdffonts", tmp_path / "gantt.pdf").splitlines()[2:]
    assert len(listed) == 3
    assert all("CID TrueType" in line for line in listed)
    assert "선반가공旋盤" in output("pdftotext", tmp_path / "gantt.pdf", "-").replace(" ", "")

    output("pdftoppm", "-r", 200, "-png", "-singlefile", tmp_path / "gantt.pdf", tmp_path / "read")
    ink = [1 - matplotlib.image.imread(tmp_path / f"{name}.png")[:, :130, :3] for name in ("read", "gantt")]
    assert np.sum(ink[0]) == pytest.approx(np.sum(ink[1]), rel=0.1)
