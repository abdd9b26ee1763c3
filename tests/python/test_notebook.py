"""In a real Jupyter kernel, which is reached through files in the scratch folder and no port."""

import nbformat
from nbclient import NotebookClient
from traitlets.config import Config


def outputs(notebook, **settings):
    config = Config({"KernelManager": {"transport": "ipc"}})
    NotebookClient(notebook, timeout=120, config=config, **settings).execute()
    return [output for cell in notebook.cells for output in cell.get("outputs", [])]


def test_the_example_notebook_ends_with_a_chart(root):
    shown = outputs(nbformat.read(root / "examples/replan.ipynb", as_version=4))
    assert "image/png" in shown[-1].data
    assert not any("Warning" in output.get("text", "") for output in shown)


def test_after_an_interrupt_the_message_leads_to_the_best_schedule(plants):
    cells = [
        f"import os, signal, isleplan\nshop = isleplan.read({str(plants)!r})",
        "def press_stop(_): os.kill(os.getpid(), signal.SIGINT)",
        "result = isleplan.solve(shop, time_limit='1h', algorithm='ga', progress=press_stop)",
        "result = isleplan.interrupted_result()\nprint(result.stop, isleplan.check(shop, result))",
    ]
    notebook = nbformat.v4.new_notebook(cells=[*map(nbformat.v4.new_code_cell, cells)])
    error, printed = outputs(notebook, allow_errors=True)
    assert "`result = isleplan.interrupted_result()`" in error.traceback[-1]
    assert printed.text == "signal []\n"
