"""Times the reading of routing tables and workbooks: table_benchmark.py PROGRAM

It measures as reading_benchmark.py does. The workbooks need openpyxl.
"""

import csv
import datetime
import statistics
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path

from reading_benchmark import read

Rows = Iterator[list[object]]
REPEATS = 3


def orders(count: int) -> Rows:
    """Five steps of two alternatives for each order."""
    yield ["Order", "Operation", "Machine", "Time (min)", "Setup (min)", "Qty", "Due date", "Description"]
    for row in range(count):
        order, step = divmod(row // 2, 5)
        due = datetime.date(2027, 1, 4) + datetime.timedelta(order % 90)
        machine = f"machine {(7 * order + row) % 200}"
        yield [f"WO-{order}", 10 * step + 10, machine, 1 + row % 17 / 4, row % 30, 1 + order % 50, due, f"step {row}"]


def alternatives(count: int) -> Rows:
    yield ["part", "operation", "machine", "time (min)"]
    for machine in range(count):
        yield ["gear", 10, f"machine {machine}", 1 + machine % 9]


TABLES = {
    "10,000 alternatives of one operation, CSV": (alternatives, 10_000, ".csv"),
    "10,000 rows, CSV": (orders, 10_000, ".csv"),
    "100,000 rows, CSV": (orders, 100_000, ".csv"),
    "10,000 rows, workbook": (orders, 10_000, ".xlsx"),
    "100,000 rows, workbook": (orders, 100_000, ".xlsx"),
}


def write(name: str, path: Path) -> None:
    make, count, _ = TABLES[name]
    if path.suffix == ".csv":
        with path.open("w") as file:
            csv.writer(file).writerows(make(count))
        return
    import openpyxl

    book = openpyxl.Workbook(write_only=True)
    sheet = book.create_sheet()
    for row in make(count):
        sheet.append(row)
    book.save(path)


def main(program: str) -> None:
    print("| table | file | CPU time | peak memory |\n|---|--:|--:|--:|")
    with tempfile.TemporaryDirectory() as folder:
        for name, (_, _, ending) in TABLES.items():
            path = Path(folder) / f"table{ending}"
            # Another process writes it and imports openpyxl, since a child's peak memory starts at its parent's.
            subprocess.run([sys.executable, __file__, name, path], check=True)
            runs = [read(program, path, "--start", "2027-01-04") for _ in range(REPEATS)]
            seconds, megabytes = map(statistics.median, zip(*runs, strict=True))
            print(f"| {name} | {path.stat().st_size / 1e6:.2f} MB | {seconds * 1e3:.0f} ms | {megabytes:.0f} MB |")


if __name__ == "__main__":
    if len(sys.argv) == 3:
        write(sys.argv[1], Path(sys.argv[2]))
    else:
        main(sys.argv[1])
