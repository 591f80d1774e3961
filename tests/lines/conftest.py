import pytest

from taktline_service.storage.database import Database, parse_url


@pytest.fixture(params=["sqlite", "postgresql"])
def url(request, tmp_path):
    return str(tmp_path / "db") if request.param == "sqlite" else request.getfixturevalue("postgres").new_database()


@pytest.fixture
def database(url):
    database = Database(parse_url(url))
    yield database
    database.engine.dispose()
