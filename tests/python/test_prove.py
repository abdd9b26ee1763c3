import datetime
import importlib.util
from pathlib import Path

import pytest

import isleplan

MOON = Path(__file__).resolve().parents[2] / "instances" / "moon-5x21-fixed.json"
POOR = {"algorithm": "ga", "generations": 0, "population": 2, "islands": 1}


def test_it_says_how_to_install_or_tools(monkeypatch):
    monkeypatch.setattr(importlib.util, "find_spec", lambda _: None)
    with pytest.raises(ImportError, match="pip install ortools"):
        isleplan.prove("run.h5")


def test_it_proves_a_result_and_a_run_file(tmp_path, monkeypatch):
    pytest.importorskip("ortools")
    monkeypatch.chdir(tmp_path)
    shop = isleplan.read(MOON)
    shop["parts"][0]["name"] = "=sum"
    result = isleplan.solve(shop, out="-run.h5", **POOR)
    for run in result, Path("-run.h5"):
        proof = isleplan.prove(run, time_limit=datetime.timedelta(minutes=2))
        assert (proof.value, proof.value_bound, proof.optimal, proof.run_value) == (1363, 1363, True, result.value)
        assert isleplan.check(shop, proof.schedule) == []
        assert "=sum" in {row["part"] for row in proof.schedule}
    assert [path.name for path in tmp_path.iterdir()] == ["-run.h5"]


@pytest.mark.parametrize(("run", "options"), [(MOON, {}), ("run.h5", {"time_limit": "soon"}), (3, {})])
def test_bad_input_is_a_value_error(run, options):
    pytest.importorskip("ortools")
    with pytest.raises(ValueError, match=r"moon|soon|found int"):
        isleplan.prove(run, **options)
