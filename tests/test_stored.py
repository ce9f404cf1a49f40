"""What users stored in format 1 still opens, whole. Add to these texts; never change them."""

import hashlib
import json

import armfp

PROBLEM = """
format = 1
source = ["s", "r"]
sink = "t"
nodes = ["s", "r", "007", "z", "t", "alone"]
labels = { s = "Spring" }
zones = ["z"]
arcs = [
    { from = "s", to = "007", capacity = "inf" },
    { from = "t", to = "007", capacity = "7/2", undirected = true },
    { from = "r", to = "t", capacity = "sqrt(2)" },
    { from = "s", to = "z", capacity = 9 },
    { from = "z", to = "t", capacity = 9 },
]

[uncertainty]
set = "budget"
alpha = 0.1
gamma = "3/2"
factors = { columns = 2, entries = [[2, 1, 4], [2, 2, -2]] }
"""
ANSWER = b"# My own work.\n"
WORKSPACE = {"format": 1, "files": {"2_robust/box/box.py": "0" * 64}}
PROGRESS = {
    "format": 1,
    "katas": {
        "box": {"answer": hashlib.sha256(ANSWER).hexdigest(), "hints": 1, "status": "passed"}
    },
}


def test_a_problem_file(tmp_path):
    (tmp_path / "old.toml").write_text(PROBLEM, encoding="utf-8")
    problem = armfp.load(tmp_path / "old.toml")
    assert problem.nodes == ["s", "r", "007", "z", "t", "alone"]
    # The edge keeps 7/2 − (4 + 2/2)/10, and the zone passes nothing on.
    assert str(armfp.solve(problem).exact) == "sqrt(2) + 3"


def test_a_workspace_and_its_progress(tmp_path, cli, monkeypatch):
    answer = tmp_path / "2_robust" / "box" / "box.py"
    answer.parent.mkdir(parents=True)
    answer.write_bytes(ANSWER)
    (tmp_path / ".armfp").mkdir()
    for name, content in {"workspace": WORKSPACE, "progress": PROGRESS}.items():
        (tmp_path / ".armfp" / f"{name}.json").write_text(json.dumps(content), encoding="utf-8")
    monkeypatch.chdir(tmp_path)
    assert cli("kata", "init", ".").status == 0
    katas = {kata["name"]: kata["status"] for kata in cli("kata", "list", "--json").json["katas"]}
    assert (katas["box"], katas["cuts"], answer.read_bytes()) == ("passed", "todo", ANSWER)
