import shlex

import pytest
from formats.samples import lacking
from support import DATA, cases, needs_data

NOMINAL = [case for case in cases("networks") if "--model nominal" in case["options"]]


@pytest.mark.parametrize("case", cases("inputs"), ids=lambda case: case["name"])
def test_awkward_input(case, cli, tmp_path):
    path = tmp_path / case["file"]
    path.write_bytes(case["text"].encode())
    run = cli("solve", path, *shlex.split(case["options"]), "--json")
    if "error" in case:
        assert (run.status, run.out) == (2, "")
        assert not lacking(case["error"], run.err.replace(str(tmp_path), ""))
        return
    assert run.status == 0, run.err
    assert run.json["value"] == pytest.approx(case["value"], rel=1e-7)
    if "exact" in case:
        assert run.json["exact"] == case["exact"]
    if "source_side" in case:
        assert sorted(run.json["cut"]["source_side"]) == case["source_side"]


@needs_data
@pytest.mark.parametrize("case", NOMINAL, ids=lambda case: case["file"])
def test_public_network(case, cli):
    run = cli("solve", DATA / case["file"], *shlex.split(case["options"]), "--json")
    assert run.status == 0, run.err
    assert run.json["value"] == pytest.approx(case["value"], rel=1e-9)
