"""Headless Chromium, driven over its debugging pipe, so that no port is opened and no package is needed."""

import base64
import json
import os
import select
import shutil
import subprocess
import sys
from contextlib import contextmanager

CHROMIUM = next(filter(None, map(shutil.which, ("chromium", "chromium-browser", "google-chrome"))), None)
AVAILABLE = CHROMIUM is not None and os.name == "posix"

_FLAGS = (
    "--headless --remote-debugging-pipe --no-first-run --disable-quic --disable-background-networking "
    "--disable-component-update --disable-sync --use-angle=swiftshader --enable-unsafe-swiftshader --hide-scrollbars"
)
# Chromium reads commands from descriptor 3, and answers on 4.
_LAUNCHER = "import os, sys; os.dup2(0, 3); os.dup2(1, 4); os.dup2(2, 1); os.execv(sys.argv[1], sys.argv[1:])"
_PATIENCE = 180


class Page:
    def __init__(self, process):
        self._process, self._unread, self._sent, self._session = process, b"", 0, {}
        self.events = []
        target = self.call("Target.createTarget", url="about:blank")
        self._session = self.call("Target.attachToTarget", flatten=True, **target)
        for domain in ("Page", "Runtime", "Log", "Network"):
            self.call(f"{domain}.enable")

    def call(self, method, **params):
        self._sent += 1
        message = {"id": self._sent, "method": method, "params": params} | self._session
        self._process.stdin.write(json.dumps(message).encode() + b"\0")
        self._process.stdin.flush()
        while (answer := self._next()).get("id") != self._sent:
            pass
        assert "error" not in answer, answer
        return answer["result"]

    def _next(self):
        while b"\0" not in self._unread:
            assert select.select([self._process.stdout], [], [], _PATIENCE)[0], "Chromium does not answer"
            chunk = os.read(self._process.stdout.fileno(), 1 << 20)
            assert chunk, "Chromium has stopped"
            self._unread += chunk
        written, self._unread = self._unread.split(b"\0", 1)
        message = json.loads(written)
        if "method" in message:
            self.events.append(message)
        return message

    def _params(self, method):
        return [event["params"] for event in self.events if event["method"] == method]

    def open(self, path, width=1100, height=900, scale=1):
        self.call(
            "Emulation.setDeviceMetricsOverride", width=width, height=height, deviceScaleFactor=scale, mobile=False
        )
        self.events.clear()
        self.call("Page.navigate", url=path.resolve().as_uri())
        while not self._params("Page.loadEventFired"):
            self._next()

    def evaluate(self, script):
        answer = self.call("Runtime.evaluate", expression=script, awaitPromise=True, returnByValue=True)
        assert "exceptionDetails" not in answer, answer
        return answer["result"].get("value")

    def wait_for(self, condition):
        self.evaluate(f"(async () => {{ while (!({condition})) await new Promise((go) => setTimeout(go, 50)); }})()")

    def screenshot(self, **params):
        return base64.b64decode(self.call("Page.captureScreenshot", **params)["data"])

    def pdf(self, **params):
        return base64.b64decode(self.call("Page.printToPDF", **params)["data"])

    @property
    def errors(self):
        """Exceptions, and errors that the page or the browser logs."""
        logged = [each["entry"] for each in self._params("Log.entryAdded") if each["entry"]["level"] == "error"]
        said = [each for each in self._params("Runtime.consoleAPICalled") if each["type"] in ("error", "assert")]
        return logged + said + self._params("Runtime.exceptionThrown")

    @property
    def requests(self):
        """Every address asked for, but for what the page itself holds."""
        addresses = (each["request"]["url"] for each in self._params("Network.requestWillBeSent"))
        return [address for address in addresses if not address.startswith(("data:", "blob:"))]


@contextmanager
def chromium(profile):
    flags = [*_FLAGS.split(), f"--user-data-dir={profile}", *["--no-sandbox"] * (os.geteuid() == 0)]
    command = [sys.executable, "-c", _LAUNCHER, CHROMIUM, *flags]
    with subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL) as process:
        try:
            yield Page(process)
        finally:
            process.terminate()
