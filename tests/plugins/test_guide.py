"""The plugins, commands and output in the guide are real."""

import re

import pytest
from support import ROOT

GUIDE = (ROOT / "docs" / "guides" / "write-a-plugin.md").read_text(encoding="utf-8")


def blocks(language):
    return re.findall(rf"^```{language}\b.*?\n(.*?)^```$", GUIDE, flags=re.DOTALL | re.MULTILINE)


LEAST, FIRST_TRY, FINISHED = blocks("python")


@pytest.fixture
def save(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    return lambda source: (tmp_path / "outage.py").write_text(source, encoding="utf-8")


@pytest.mark.parametrize(
    ("source", "proof"),
    [(LEAST, "at the vertices"), (FINISHED, "by the plugin's certificate")],
    ids=["least", "finished"],
)
def test_the_plugin_works(cli, save, source, proof):
    save(source)
    (commands,) = blocks("sh")
    compared, derived, verified, checked = (
        cli(*line.split()[1:], "--json").json for line in commands.splitlines()
    )
    values = {each["model"]: each["value"] for each in compared["models"]}
    assert (values["static"], values["adjustable"]) == (5, 7)
    assert derived["verdict"] == verified["verdict"] == "proved"
    assert proof in verified["reason"]
    assert checked["status"] == "passed"


def test_the_first_try_fails_as_shown(cli, save):
    save(f"{LEAST}\n{FIRST_TRY}")
    run = cli("plugin", "check", "outage", "--plugin", "outage.py")
    assert run.status == 1
    assert blocks("text")[0] in run.out
