import signal
import socket
from urllib.parse import urlsplit
from urllib.request import ProxyHandler, build_opener

import pytest
from streamlit import config
from typer.testing import CliRunner

from lightship.cli import app, serve
from tests.dashboard.driving import PATIENCE_S, open_page, said, serving
from warehouse.errors import InputError


def test_only_the_office_option_leaves_loopback():
    private, office = (serve.server_settings(8501, office=office) for office in (False, True))
    assert (private["server.address"], private["server.allowedHosts"]) == (
        "127.0.0.1",
        ["127.0.0.1", "localhost"],
    )
    assert office["server.address"] == "0.0.0.0"
    assert {key for key in private if private[key] != office[key]} == {
        "server.address",
        "server.allowedHosts",
    }
    assert private["browser.gatherUsageStats"] is False


def test_every_setting_is_one_that_streamlit_knows():
    assert serve.server_settings(8501, office=False).keys() <= config.get_config_options().keys()


def test_the_office_option_says_that_there_is_no_login(calibrated_store, monkeypatch):
    served = {}
    monkeypatch.setattr(serve, "serve", lambda script, settings: served.update(settings))
    for name in ("_check_free", "_announce"):  # so that nothing listens, or calls
        monkeypatch.setattr(serve, name, lambda *_: None)
    assert "no login" in CliRunner().invoke(app, ["dashboard", "--office"]).stderr

    assert "no login" not in said(open_page("designs"))
    monkeypatch.setattr("streamlit.get_option", served.get)
    assert "no login" in said(open_page("designs"))


def test_a_taken_port_is_refused_in_plain_words():
    with socket.create_server(("127.0.0.1", 0)) as taken:
        port = taken.getsockname()[1]
        error = CliRunner().invoke(app, ["dashboard", "--port", str(port)]).exception
    assert isinstance(error, InputError)
    assert (error.problems[0].code, error.problems[0].values["port"]) == ("port_in_use", port)


@pytest.mark.parametrize("stop", [signal.SIGINT, signal.SIGTERM])
def test_it_overrules_a_users_configuration_and_stops_cleanly(calibrated_store, tmp_path, stop):
    (tmp_path / ".streamlit").mkdir()
    (tmp_path / ".streamlit" / "config.toml").write_text(
        '[server]\naddress = "unix://elsewhere.sock"\nbaseUrlPath = "other"\n[theme]\nbase = "missing.toml"\n'
    )
    with serving(calibrated_store.path, tmp_path) as server:
        assert build_opener(ProxyHandler({})).open(f"{server.url}/_stcore/health").read() == b"ok"
        server.process.stdout.close()  # as when whatever started it has gone
        server.process.send_signal(stop)
        assert server.process.wait(PATIENCE_S) == 0
    socket.create_server(("127.0.0.1", urlsplit(server.url).port)).close()


def test_the_server_takes_the_largest_backup_that_the_page_offers():
    assert serve.server_settings(8501, office=False)["server.maxUploadSize"] >= 1000


def test_a_streamlit_without_a_function_that_must_be_switched_off_is_refused(monkeypatch, tmp_path):
    monkeypatch.delattr("streamlit.net_util.get_external_ip")
    monkeypatch.setattr("streamlit.web.bootstrap.run", lambda *_: pytest.fail("It was started."))
    with pytest.raises(InputError, match="get_external_ip"):
        serve.serve(tmp_path / "app.py", {})
