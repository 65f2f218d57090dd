"""JupyterLab on localhost, in a real Chromium."""

import os
import secrets
import shutil
import socket
import subprocess
import sys
import time
from contextlib import contextmanager

import pytest

QUIET = [
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
    "--disable-quic",
]


def chromium():
    names = [
        os.environ.get("MULTISLOT_BROWSER", ""),
        "chromium",
        "chromium-browser",
        "google-chrome",
    ]
    found = next(filter(None, map(shutil.which, names)), None)
    if not found:
        pytest.skip("no Chromium on PATH, and MULTISLOT_BROWSER names none")
    return found


@contextmanager
def lab(folder):
    """Run `multislot lab` on a new copy of the course, and yield a function to run a chapter."""
    browser_path, sync_api = chromium(), pytest.importorskip("playwright.sync_api")
    with socket.create_server(("127.0.0.1", 0)) as probe:
        port, token = probe.getsockname()[1], secrets.token_hex()
    settings = folder / "settings"
    settings.mkdir()
    (settings / "jupyter_server_config.py").write_text(
        "c.ServerApp.open_browser = c.LabApp.open_browser = False\n"
        "c.LabApp.expose_app_in_browser = True\n"
        "c.LabApp.news_url = None\n"
        "c.LabApp.extension_manager = 'readonly'\n"
        "c.LabApp.check_for_updates_class = 'jupyterlab.NeverCheckForUpdate'\n"
    )
    environment = os.environ | {"JUPYTER_PORT": str(port), "JUPYTER_TOKEN": token}
    environment |= dict.fromkeys(["JUPYTER_CONFIG_DIR", "JUPYTER_RUNTIME_DIR"], str(settings))
    environment.pop("MPLBACKEND", None)
    server = subprocess.Popen(
        [sys.executable, "-m", "multislot", "lab", folder / "course"], env=environment
    )
    try:
        for _ in range(600):
            with socket.socket() as client:
                if client.connect_ex(("127.0.0.1", port)) == 0 or server.poll() is not None:
                    break
            time.sleep(0.1)
        with sync_api.sync_playwright() as playwright:
            browser = playwright.chromium.launch(executable_path=browser_path, args=QUIET)

            def run_chapter(name, height=9000):
                page = browser.new_page(viewport={"width": 1300, "height": height})
                page.set_default_timeout(180_000)
                page.goto(
                    f"http://localhost:{port}/lab/workspaces/w{name[:2]}/tree/{name}?token={token}"
                )
                page.wait_for_function(
                    "window.jupyterapp?.shell.currentWidget?.sessionContext?.session?.kernel"
                    "?.status == 'idle'"
                )
                page.evaluate("jupyterapp.commands.execute('notebook:run-all-cells').then(() => 0)")
                return page

            yield run_chapter
            browser.close()
    finally:
        server.terminate()
        server.wait(30)
