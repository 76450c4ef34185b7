"""Local Network Access: a till's page from a public host, and the cures in docs/http.md."""

import json
import re

from browser import Browser
from harness import ROOT
from web import Site

# How a request by fetch fares, and how a WebSocket does.
TRY_BOTH = """
const [url, options] = arguments;
return Promise.all([
    fetch(`http://${url}/api`, {method: "POST", body: '{"cmd":"clear"}', ...options})
        .then(response => response.ok, () => false),
    new Promise(resolve => Object.assign(new WebSocket(`ws://${url}/api/ws`),
                                         {onopen: () => resolve(true),
                                          onerror: () => resolve(false)})),
]);
"""
BLOCKED, REACHED = [False, False], [True, True]


class PublicTill:
    """A browser for which the till's two sites are on the internet."""

    def __init__(self, store, port, tls_port, policy=None, poled_is="loopback"):
        self.http, self.https = f"http://pos.test:{port}", f"https://pos.test:{tls_port}"
        self.site = Site(store, origins=f"{self.http} {self.https}")
        spaces = {port: "public", tls_port: "public", self.site.port: poled_is}
        overrides = ",".join(f"127.0.0.1:{number}={space}" for number, space in spaces.items())
        self.browser = Browser(store, [f"--ip-address-space-overrides={overrides}"],
                               policy and self.documented_policy(policy))

    def documented_policy(self, scheme):
        """The documented one for a till at such an address, with this test's in its place."""
        example = f'"{scheme}://pos.example.com"'
        [text] = [block for block in re.findall(
            r"```json\n(.*?)```", (ROOT / "docs/http.md").read_text(), re.S) if example in block]
        return json.loads(text.replace(example, json.dumps(getattr(self, scheme))))

    def outcome(self, origin, **options):
        self.browser.open(origin)
        return self.browser.run(TRY_BOTH, f"127.0.0.1:{self.site.port}", options)


def test_it_is_blocked_unseen_until_the_user_permits_it(store, port, tls_port):
    till = PublicTill(store, port, tls_port)
    assert till.outcome(till.http) == BLOCKED
    assert "not a secure context" in " ".join(till.browser.errors())
    assert till.outcome(till.https) == BLOCKED
    assert "Permission was denied" in " ".join(till.browser.errors())
    assert till.site.admin.status()["counters"]["updates"] == 0
    assert "refused" not in till.site.daemon.log()

    till.browser.call("/permissions", descriptor={"name": "loopback-network"}, state="granted")
    assert till.outcome(till.https) == REACHED
    assert till.outcome(till.https, targetAddressSpace="local")[0] is False


def test_the_policy_for_a_till_on_https(store, port, tls_port):
    till = PublicTill(store, port, tls_port, "https")
    assert [till.outcome(origin) for origin in (till.https, till.http)] == [REACHED, BLOCKED]


def test_the_policy_for_a_till_on_plain_http(store, port, tls_port):
    till = PublicTill(store, port, tls_port, "http")
    assert [till.outcome(origin) for origin in (till.http, till.https)] == [REACHED, BLOCKED]


def test_odoos_local_option_works_with_an_address_on_the_lan(store, port, tls_port):
    till = PublicTill(store, port, tls_port, "https", poled_is="local")
    assert till.outcome(till.https, targetAddressSpace="local") == REACHED
