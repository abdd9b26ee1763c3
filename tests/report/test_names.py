"""Names stay text wherever they go."""

import csv
import subprocess

import pytest

from isleplan_report.document.latex import to_latex
from isleplan_report.document.tables import Column, Table, to_csv
from isleplan_report.sections.run_report import solve_command
from isleplan_report.text import for_file_name, for_html, for_latex, for_plot


@pytest.mark.parametrize("name", ["=1+1", "+1", "-1", "@A1", "\t=1", "\r=1", " =1", "a;=1", 'a",=1', "a\n=1", "a\t=1"])
@pytest.mark.parametrize("delimiter", ",;\t")
def test_no_csv_cell_starts_a_formula(name, delimiter):
    text = to_csv(Table("t", "", [Column("name")], [[name]]))
    _, (cell,) = csv.reader(text.splitlines(keepends=True), delimiter=delimiter)
    assert cell.removeprefix("'") == name
    assert not cell.lstrip().startswith(tuple("=+-@"))


def test_csv_numbers_stay_whole_numbers():
    columns = [Column("a", "d"), Column("b", ".1f"), Column("c", "d")]
    assert to_csv(Table("t", "", columns, [[-(2**53) + 1, 0.125, None]])) == "a,b,c\n-9007199254740991,0.125,\n"


def test_latex():
    assert for_latex(r"\input{x} $a_b^c$ 5% #1 & ~<--") == (
        r"\textbackslash{}input\{x\} \$a\_b\textasciicircum{}c\$ 5\% \#1 \& \textasciitilde{}\textless{}-{}-"
    )
    table = Table("t", "", [Column("a", title="a_b"), Column("share", ".1f", title="%")], [["[1]\n\n*", 0.26]])
    assert to_latex(table).splitlines()[2:7] == [
        r"\begin{tabular}{@{}lr@{}}",
        r"\toprule",
        r"a\_b & \% \\",
        r"\midrule",
        r"{[}1{]}  {*} & 0.3 \\",
    ]


def test_html_plots_and_file_names():
    assert for_html("<a href='x'>\0&") == "&lt;a href=&#x27;x&#x27;&gt; &amp;"
    assert for_plot("a\x1bcdefghij", 7) == "a c…hij"
    assert for_file_name("../../공장 1/$x") == "공장-1-x"


def test_a_shell_hands_the_command_its_words(names):
    command = solve_command("-a b", {"topology": f"file:{' '.join(names)}", "start-from": "-`x`", "seed": 3})
    shown = subprocess.run(["sh", "-c", f"printf '%s\\n' {command}"], capture_output=True, text=True, check=True)
    words = ["isleplan", "solve", "./-a b", "--topology", f"file:{' '.join(names)}", "--start-from=-`x`", "--seed", "3"]
    assert shown.stdout.splitlines() == words
