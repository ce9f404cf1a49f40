import pytest

import armfp


@pytest.fixture
def read(tmp_path):
    """Load text or bytes from a file whose name gives nothing away, by default from s to t."""

    def load(content, **options):
        path = tmp_path / "network.txt"
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return armfp.load(path, **{"source": "s", "sink": "t", **options})

    return load
