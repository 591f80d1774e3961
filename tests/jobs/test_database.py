import pydantic
import pytest

import taktline
from taktline_service.server.settings import Settings
from taktline_service.storage.database import Database, parse_url


@pytest.mark.parametrize(
    "url",
    [
        "mysql://erp:secret@db/jobs",
        "postgresql://erp:sec@ret@db/jobs",
        "postgresql://erp:secret/jobs",
        "erp:secret@db/jobs",
        "host=db password=secret",
        "postgresql://erp:secret,db/jobs",
        "postgresql://db:5432/jobs?password=my@secret",
        "postgresql://db/jobs?password=my&secret=1",
        "postgresql://db/jobs&password=secret",
        "postgresql://db/jobs?Password=secret",
        "sqlite://",
        "sqlite://jobs.sqlite",
    ],
)
def test_a_bad_url_is_refused_without_being_repeated(url):
    with pytest.raises(taktline.InvalidInputError, match="--database") as raised:
        parse_url(url)
    assert "secret" not in str(raised.value) and "ret@" not in str(raised.value)


def test_the_name_for_logs_has_no_password_and_the_urls_own_options_win():
    url = parse_url("postgres://erp:secret@db/jobs?sslpassword=secret&connect_timeout=9")
    assert Database(url).name == "postgresql://db:5432/jobs"
    assert url.query["connect_timeout"] == "9"


@pytest.mark.parametrize(
    ("url", "hosts"),
    [
        ("postgresql://erp:sec,ret@a:5433,b/jobs?sslpassword=secret", "a:5433,b:5432"),
        ("postgresql://a,b/jobs?port=6432&password=secret", "a:6432,b:6432"),
        ("postgresql://[::1]:1,[::2]:2/jobs", "::1:1,::2:2"),
        ("postgresql:///jobs?host=a,b&port=1,2", "a:1,b:2"),
        ("postgresql+psycopg://erp:secret@/jobs?host=a:1&host=b:2", "a:1,b:2"),
        ("postgresql://erp:se/c,ret@a/jobs", "a:5432"),
    ],
)
def test_hosts_can_be_listed_and_the_url_that_libraries_see_has_no_secret(url, hosts):
    database = Database(parse_url(url))
    assert database.name == f"postgresql://{hosts}/jobs"
    assert "ret" not in database.engine.url.render_as_string(hide_password=False)


def test_bad_settings_are_refused_without_the_password():
    with pytest.raises(pydantic.ValidationError) as raised:
        Settings(tls_key="key", database="postgresql://db/jobs?password=secret")
    assert "secret" not in str(raised.value)


def test_a_path_and_an_sqlite_url_name_the_same_file():
    assert parse_url("data/jobs.sqlite") == parse_url("sqlite:///data/jobs.sqlite")
