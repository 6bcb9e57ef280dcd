"""Serving the dashboard.

Streamlit runs in this process, so that stopping the command leaves nothing behind.
"""

import os
import signal
import socket
import sys
import threading
import time
from importlib.util import find_spec
from pathlib import Path
from types import ModuleType
from typing import Annotated, Any

import typer

from lightship.cli.options import DbOption
from lightship.cli.output import say, show
from lightship.cli.typer_app import app, services
from lightship.services.serving import EVERY_INTERFACE, LOOPBACK, MOST_BACKUP_MB, NO_LOGIN
from warehouse.errors import InputError
from warehouse.messages import Message

_COLOURS = {  # light, dark
    "primaryColor": ("#1a62a3", "#3f8fd6"),
    "backgroundColor": ("#ffffff", "#11161d"),
    "secondaryBackgroundColor": ("#f1f4f8", "#1c2530"),
    "textColor": ("#1b2733", "#e4e9ef"),
    "yellowTextColor": ("#6b4e00", "#f0dfa0"),
    "orangeTextColor": ("#a84a00", "#ffb866"),
    "borderColor": ("#d5dce4", "#334050"),
}
_THEME = {
    "theme.baseFontSize": 15,
    "theme.baseRadius": "0.3rem",
    "theme.headingFontSizes": ["1.6rem", "1.3rem", "1.1rem", "1rem", "1rem", "1rem"],
    "theme.headingFontWeights": [600] * 6,
    "theme.metricValueFontSize": "1.9rem",
    "theme.metricValueFontWeight": 600,
    # A user's own Streamlit theme could name a file or a font on another host.
    "theme.base": None,
    "theme.font": "sans-serif",
    "theme.headingFont": "sans-serif",
    "theme.codeFont": "monospace",
    "theme.fontFaces": [],
    **{f"theme.light.{name}": light for name, (light, _) in _COLOURS.items()},
    **{f"theme.dark.{name}": dark for name, (_, dark) in _COLOURS.items()},
}


def server_settings(port: int, *, office: bool) -> dict[str, Any]:
    """Streamlit's options. They overrule the user's own Streamlit configuration."""
    return _THEME | {
        "server.address": EVERY_INTERFACE if office else LOOPBACK,
        "server.port": port,
        "server.baseUrlPath": "",
        "server.sslCertFile": None,
        "server.sslKeyFile": None,
        "server.allowedHosts": ["*"] if office else [LOOPBACK, "localhost"],
        "server.enableCORS": True,
        "server.corsAllowedOrigins": [],
        "server.enableXsrfProtection": True,
        "server.enableStaticServing": False,
        "server.enableAgentApi": False,
        "server.headless": True,
        "server.showEmailPrompt": False,
        "server.fileWatcherType": "none",
        "server.maxUploadSize": MOST_BACKUP_MB,  # the largest; every other file chooser sets its own
        "server.disconnectedSessionTTL": 8 * 3600,  # unsaved work is still there after a laptop has slept
        "browser.serverAddress": LOOPBACK,
        "browser.gatherUsageStats": False,
        "client.showErrorDetails": "none",
        "client.showErrorLinks": False,
        "client.showSidebarNavigation": True,
        "client.toolbarMode": "minimal",
        "global.developmentMode": False,
        "global.disableWidgetStateDuplicationWarning": True,
        "logger.level": "warning",
        "logger.hideWelcomeMessage": True,
        "runner.magicEnabled": False,
        "runner.postScriptGC": False,  # a full collection after each edit would double its time
    }


@app.command()
def dashboard(
    port: Annotated[int, typer.Option(min=1, max=65535, help="The port to serve on.")] = 8501,
    no_browser: Annotated[bool, typer.Option("--no-browser", help="Do not open a browser.")] = False,
    office: Annotated[
        bool, typer.Option("--office", help="Serve other computers too. There is no login.")
    ] = False,
    db: DbOption = None,
) -> None:
    """Serve the dashboard on this computer, until Ctrl-C."""
    settings = server_settings(port, office=office)
    _check_free(settings["server.address"], port)
    os.environ["LIGHTSHIP_DB"] = str(services(db).path.resolve())
    if office:
        say(f"{NO_LOGIN} Colleagues open http://{socket.gethostname()}:{port}")
    threading.Thread(target=_announce, args=(port, not no_browser), daemon=True).start()
    serve(_app_file(), settings)


def serve(script: Path, settings: dict[str, Any]) -> None:
    """Run a Streamlit script until the process is told to stop."""
    from streamlit import cli_util, config, net_util
    from streamlit.web import bootstrap

    # Streamlit asks outside hosts for this machine's address when a foreign page calls. No option stops it.
    for look_up in ("get_external_ip", "get_internal_ip"):
        _switch_off(net_util, look_up)
    # It prints before it stops, and so would never stop once its output has been closed.
    _switch_off(cli_util, "print_to_cli")
    config.get_config_options(force_reparse=True, options_from_flags=settings)
    _on_stop(lambda *_: sys.exit(0))  # until Streamlit sets its own handlers
    bootstrap.run(str(script), False, [], settings)
    _on_stop(signal.SIG_DFL)  # a second Ctrl-C does not wait for a calibration that is still running


def _switch_off(module: ModuleType, function: str) -> None:
    """These are Streamlit's internals, so pyproject.toml bounds its version."""
    if not callable(getattr(module, function, None)):
        template = (
            "The dashboard was not started, because this version of Streamlit has no {function}. Start it "
            "with `python run.py`, which installs the version that Lightship was tested with."
        )
        raise InputError(Message("unknown_streamlit", template, function=f"{module.__name__}.{function}"))
    setattr(module, function, lambda *_, **__: None)


def _on_stop(handler: Any) -> None:
    for number in (signal.SIGINT, signal.SIGTERM):
        signal.signal(number, handler)


def _app_file() -> Path:
    """Found without an import: the dashboard is the layer above this one."""
    package = find_spec("dashboard")
    assert package and package.origin
    return Path(package.origin).with_name("app.py")


def _check_free(address: str, port: int) -> None:
    try:
        socket.create_server((address, port)).close()
    except OSError:
        template = (
            "Port {port} is in use, or not allowed. If the dashboard is running already, open "
            "http://{address}:{port}. If not, choose another port, such as --port {other}."
        )
        refusal = Message("port_in_use", template, address=LOOPBACK, port=port, other=port % 65535 + 1)
        raise InputError(refusal) from None


def _announce(port: int, open_browser: bool) -> None:
    """Once the server answers."""
    while True:
        try:
            socket.create_connection((LOOPBACK, port)).close()
            break
        except OSError:
            time.sleep(0.1)
    address = f"http://{LOOPBACK}:{port}"
    show(f"The dashboard is at {address}")
    sys.stdout.flush()
    say("Press Ctrl-C to stop it.")
    if open_browser and _has_desktop():
        import webbrowser

        webbrowser.open(address)


def _has_desktop() -> bool:
    """Without one, a text browser would take over the terminal."""
    displays = ("DISPLAY", "WAYLAND_DISPLAY", "BROWSER")
    return sys.platform in ("win32", "darwin") or any(os.environ.get(name) for name in displays)
