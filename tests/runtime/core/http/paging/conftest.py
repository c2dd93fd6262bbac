import pytest

from support import paged


@pytest.fixture
def tiny(tmp_path_factory):
    return paged.package(tmp_path_factory.getbasetemp())
