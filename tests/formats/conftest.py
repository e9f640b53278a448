import pytest

from pals_gui.errors import InputError
from pals_gui.formats import files


@pytest.fixture
def load(tmp_path):
    """`load(text or bytes, name, **options)` reads a file with that content."""

    def read(content, name="network.csv", **options):
        path = tmp_path / name
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return files.read(path, files.ReadOptions(**options))

    return read


@pytest.fixture
def refusal(load):
    """As `load`, but gives the message that refuses the file."""

    def read(content, name="network.csv", **options):
        with pytest.raises(InputError) as caught:
            load(content, name, **options)
        assert name in str(caught.value)
        return str(caught.value)

    return read
