"""The generator's inputs as text."""

import pytest

from gridwire_gen.errors import InputError
from gridwire_gen.inputs.text_files import read_text


def test_a_file_in_two_encodings_is_refused_and_one_in_either_is_read(tmp_path):
    file, line = tmp_path / "api.yaml", "enum: [Café]\n"
    for encoding in ("utf-8", "cp1252"):
        file.write_bytes(line.encode(encoding))
        assert read_text(file) == line
    file.write_bytes(line.encode() + line.encode("cp1252"))
    with pytest.raises(InputError, match="partly in UTF-8"):
        read_text(file)
