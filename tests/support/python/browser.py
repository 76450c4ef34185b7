"""Headless Chromium, through chromedriver's WebDriver protocol."""

import base64
import http.client
import json
import os
import shutil
import subprocess

from harness import PATIENCE, wait_for

FLAGS = ["--headless", "--disable-gpu", "--disable-quic", "--no-first-run", "--disable-sync",
         "--disable-background-networking", "--disable-component-update", "--no-proxy-server",
         "--disable-dev-shm-usage", "--hide-scrollbars",
         # The tests' own names lead to loopback, and no other name leads anywhere.
         "--host-resolver-rules=MAP *.test 127.0.0.1, MAP * ~NOTFOUND, EXCLUDE 127.0.0.1"]


def with_policies(store, policies):
    """A command that runs its arguments with a private /etc/chromium, which holds the policies."""
    folder = store.unique("chromium")
    (folder / "policies/managed").mkdir(parents=True)
    (folder / "policies/managed/poled.json").write_text(json.dumps(policies))
    return ["unshare", "--map-root-user", "--mount", "sh", "-c",
            'mount --bind "$0" /etc/chromium && exec "$@"', folder]


class Browser:
    """It ends with `store`. `policies` are those that an admin would install on the machine."""

    def __init__(self, store, flags=(), policies=None):
        self.port = store.free_port()
        log = store.unique("chromedriver.log")
        wrapper = with_policies(store, policies) if policies else []
        with open(log, "w") as output:
            driver = subprocess.Popen([*wrapper, "chromedriver", f"--port={self.port}"],
                                      stdout=output, stderr=output)
        store.defer(lambda: (driver.terminate(), driver.wait()))
        wait_for(lambda: "started successfully" in log.read_text(), log.read_text)

        flags = [*FLAGS, *flags, f"--user-data-dir={store.unique('profile')}"]
        flags += ["--no-sandbox"] if os.geteuid() == 0 or wrapper else []
        self.path = "/session"
        self.path += "/" + self.call("", capabilities={"alwaysMatch": {
            "acceptInsecureCerts": True,
            "goog:loggingPrefs": {"browser": "SEVERE"},
            "goog:chromeOptions": {"binary": shutil.which("chromium"), "args": flags},
        }})["sessionId"]
        store.defer(lambda: self.call("", "DELETE"))

    def call(self, path, method="POST", **body):
        connection = http.client.HTTPConnection("127.0.0.1", self.port, timeout=4 * PATIENCE)
        try:
            connection.request(method, self.path + path,
                               json.dumps(body) if method == "POST" else None)
            response = connection.getresponse()
            value = json.load(response)["value"]
            assert response.status == 200, value["message"]
            return value
        finally:
            connection.close()

    def open(self, url):
        self.call("/url", url=url)

    def resize(self, width, height):
        self.call("/goog/cdp/execute", cmd="Emulation.setDeviceMetricsOverride", params={
            "width": width, "height": height, "deviceScaleFactor": 1, "mobile": width < 600})

    def run(self, script, *arguments):
        """Runs the body of a function, and waits for a promise that it returns."""
        return self.call("/execute/sync", script=script, args=arguments)

    def text(self, selector):
        """None if there is no such element in view."""
        return self.run("""const element = document.querySelector(arguments[0]);
                           return element?.checkVisibility() ? element.textContent : null""",
                        selector)

    def wait_text(self, selector, text):
        wait_for(lambda: self.text(selector) == text,
                 lambda: f"{text!r} in {selector}, which has {self.text(selector)!r}")

    def element(self, selector):
        wait_for(lambda: self.text(selector) is not None, selector)
        found = self.call("/element", using="css selector", value=selector)
        return "/element/" + next(iter(found.values()))

    def type(self, selector, keys):
        self.call(self.element(selector) + "/value", text=keys)

    def click(self, selector):
        self.call(self.element(selector) + "/click")

    def errors(self):
        """What the console has shown since the last call."""
        return [entry["message"] for entry in self.call("/se/log", type="browser")]

    def screenshot(self):
        return base64.b64decode(self.call("/screenshot", "GET"))
