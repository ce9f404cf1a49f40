import pytest


@pytest.fixture
def course(cli, tmp_path, monkeypatch):
    """A new workspace, as the working directory."""
    root = tmp_path.resolve() / "my course"
    assert cli("kata", "init", root).status == 0
    monkeypatch.chdir(root)
    return root
