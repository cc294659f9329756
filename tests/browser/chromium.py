"""Drives Chromium for the browser tests and the workbench's benchmark.

It needs `chromium` and `chromedriver` on the PATH, and nothing outside Python's own library.
"""

import contextlib
import json
import os
import pathlib
import shutil
import socket
import subprocess
import time
import urllib.error
import urllib.request
from collections.abc import Iterator
from typing import Any

FLAGS = [
    "--headless",
    "--disable-gpu",
    "--disable-quic",
    "--disable-dev-shm-usage",
    "--no-first-run",
    "--disable-sync",
    "--disable-background-networking",
    "--disable-component-update",
    "--window-size=1400,1000",
]


class Browser:
    """A WebDriver endpoint. Elements are named by CSS selectors."""

    def __init__(self, url: str) -> None:
        self.url = url

    def call(self, path: str, method: str = "POST", **body: Any) -> Any:
        data = json.dumps(body).encode() if method == "POST" else None
        request = urllib.request.Request(self.url + path, data, {"Content-Type": "application/json"}, method=method)
        opener = urllib.request.build_opener(urllib.request.ProxyHandler({}))
        try:
            with opener.open(request, timeout=180) as response:
                return json.load(response)["value"]
        except urllib.error.HTTPError as error:
            raise AssertionError(f"{path} {body}: {json.load(error)['value']['message']}") from None

    def visit(self, url: str) -> None:
        self.call("/url", url=url)

    def script(self, script: str, *arguments: Any) -> Any:
        return self.call("/execute/sync", script=script, args=arguments)

    def element(self, selector: str) -> str:
        found = self.call("/element", using="css selector", value=selector)
        return "/element/" + next(iter(found.values()))

    def wait_for(self, selector: str, seconds: float = 60) -> None:
        """Returns once the page has such an element."""
        deadline = time.monotonic() + seconds
        while not self.script("return document.querySelector(arguments[0]) !== null", selector):
            assert time.monotonic() < deadline, f"no {selector} in:\n{self.text('body')[:2000]}"
            time.sleep(0.05)

    def click(self, selector: str) -> None:
        self.script("document.querySelector(arguments[0]).scrollIntoView({ block: 'center' })", selector)
        self.call(self.element(selector) + "/click")

    def type(self, selector: str, keys: str) -> None:
        self.call(self.element(selector) + "/value", text=keys)

    def text(self, selector: str) -> str:
        """The text that can be seen."""
        return self.call(self.element(selector) + "/text", method="GET")

    def log(self) -> list[dict[str, Any]]:
        """What the console has shown since the last call."""
        return self.call("/se/log", type="browser")


@contextlib.contextmanager
def chromium(folder: pathlib.Path) -> Iterator[Browser]:
    """A browser that keeps its profile in `folder`, and downloads to it."""
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        port = probe.getsockname()[1]
    flags = [*FLAGS, f"--user-data-dir={folder / 'profile'}"]
    if os.geteuid() == 0:
        flags.append("--no-sandbox")
    options = {
        "goog:chromeOptions": {
            "binary": shutil.which("chromium"),
            "args": flags,
            "prefs": {"download.default_directory": str(folder)},
        },
        "goog:loggingPrefs": {"browser": "ALL"},
    }
    with contextlib.ExitStack() as cleanup:
        process = cleanup.enter_context(subprocess.Popen(["chromedriver", f"--port={port}"], stdout=subprocess.DEVNULL))
        cleanup.callback(process.terminate)
        driver = Browser(f"http://127.0.0.1:{port}")
        for _ in range(300):
            try:
                driver.call("/status", method="GET")
                break
            except OSError:
                time.sleep(0.1)
        session = driver.call("/session", capabilities={"alwaysMatch": options})["sessionId"]
        browser = Browser(f"{driver.url}/session/{session}")
        cleanup.callback(browser.call, "", method="DELETE")
        yield browser


@contextlib.contextmanager
def workbench(uscs: str, *arguments: str, folder: pathlib.Path) -> Iterator[str]:
    """Runs `uscs workbench` in `folder`, and gives the address of its page."""
    command = [uscs, "workbench", "--no-open", *arguments]
    with subprocess.Popen(command, cwd=folder, stdout=subprocess.PIPE, stderr=subprocess.PIPE, text=True) as server:
        assert server.stdout and server.stderr
        try:
            url = server.stdout.readline().strip()
            assert url, server.stderr.read()
            yield url
        finally:
            server.terminate()
