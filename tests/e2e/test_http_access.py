"""Who gets in over HTTP: tokens, origins, hosts and networks."""

import http.client
import socket
import time

from harness import PATIENCE, padded, wait_for
from web import Reply, Site, post, read_reply, read_to_end, token_file

TOKEN = "correct-horse-battery-staple"
BEARER = {"Authorization": f"Bearer {TOKEN}"}
TILL = "https://pos.example.com"


def test_without_the_token_nothing_is_told_or_changed(store):
    site = Site(store, token_file=token_file(store, TOKEN), compat="odoo dolibarr")
    for reply in [site.get("/api/status"), site.get("/api/events"), site.get("/metrics"),
                  site.get("/hw_proxy/hello"), site.get("/display/index.php?text=x"),
                  site.request("POST", "/hw_proxy/status_json", "{}"),
                  site.api("show", lines=["x"]), site.api("print", data="A" * 100000),
                  site.get("/api/status", {"Authorization": f"Basic {TOKEN}"}),
                  site.get(f"/metrics?token={TOKEN}")]:
        assert "Bearer" in reply.refused(401, "denied")
        assert reply.headers["WWW-Authenticate"].startswith("Bearer")
    assert site.lines() == padded()
    assert "displays" not in site.api("hello").json
    assert site.get("/").status == 200

    assert site.api("show", BEARER, lines=["in"]).status == 200
    assert site.events("", {"Authorization": f"bearer  {TOKEN}"}).event()["lines"] == padded("in")
    site.api("reload", BEARER).refused(403, "denied")
    assert TOKEN not in site.daemon.log()


def test_a_token_holds_for_one_request(store):
    """A proxy sends many people's requests over one connection."""
    connection = Site(store, token_file=token_file(store, TOKEN)).connect()
    for headers, status in [(BEARER, 200), ({}, 401)]:
        connection.request("GET", "/api/status", None, headers)
        assert Reply(connection.getresponse()).status == status


def bearer(token, cmd="status", **fields):
    header = f"Authorization: Bearer {token}\r\n".encode()
    return post(cmd, **fields).replace(b"Host:", header + b"Host:")


def test_a_client_with_an_old_token_does_not_disturb_one_with_the_new(store):
    site = Site(store, token_file=token_file(store, TOKEN))
    old = {"Authorization": "Bearer a-near-miss"}
    # At half a second each, these would outlast the test's patience.
    deadline = time.monotonic() + PATIENCE
    for number in range(100):
        assert site.get("/metrics", old).refused(401, "denied") == "wrong token"
        assert site.api("show", BEARER, lines=[f"Item {number}"]).status == 200
    assert time.monotonic() < deadline
    site.daemon.wait_log("wrong token from 127.0.0.1")
    assert "near-miss" not in site.daemon.log()


def test_guesses_are_slowed_and_the_right_token_waits_its_turn(store):
    site = Site(store, token_file=token_file(store, TOKEN))
    began = time.monotonic()
    guesses = [site.raw(bearer(f"guess-{number}")) for number in range(3)]
    assert read_reply(guesses[0]).status == 401
    for total in "2.50", "42.50":
        site.raw(bearer(TOKEN, "show", lines=[total])).shutdown(socket.SHUT_WR)
        site.clients()  # gives poled a turn
    wait_for(lambda: site.admin.status()["counters"]["updates"] == 2)
    assert [read_reply(raw).status for raw in guesses[1:]] == [401, 401]
    assert time.monotonic() - began >= 1
    assert site.lines() == padded("42.50")


def test_guesses_cannot_pile_up(store):
    site = Site(store, token_file=token_file(store, TOKEN))
    guesses = [site.raw(bearer(f"guess-{number}")) for number in range(60)]
    reply = next(reply for reply in map(read_reply, reversed(guesses)) if reply.status == 429)
    assert reply.headers["Retry-After"] == "1"


def test_many_requests_with_one_old_token_do_not_crowd_out_the_right_one(store):
    site = Site(store, token_file=token_file(store, TOKEN))
    assert read_reply(site.raw(bearer("a-typo"))).status == 401
    old = [site.raw(bearer("outdated")) for _ in range(40)]
    assert site.api("show", BEARER, lines=["42.50"]).status == 200
    assert {read_reply(raw).status for raw in old} == {401}


def test_a_connection_that_had_the_right_token_keeps_a_place_among_guesses(store):
    site = Site(store, token_file=token_file(store, TOKEN))
    till = site.raw(bearer(TOKEN))
    assert read_reply(till).status == 200
    guesses = [site.raw(bearer(f"guess-{number}")) for number in range(60)]
    assert any(read_reply(raw).status == 429 for raw in reversed(guesses))
    till.settimeout(PATIENCE + 8)  # The 16 guesses before it take half a second each.
    till.sendall(bearer(TOKEN, "show", lines=["42.50"]))
    assert read_reply(till).status == 200


def test_read_access_cannot_write(store):
    site = Site(store, access="read", compat="dolibarr")
    assert "write access" in site.api("show", lines=["x"]).refused(403, "denied")
    site.get("/display/index.php?text=x").refused(403, "denied")
    assert site.get("/metrics").status == 200
    assert site.lines() == padded()


def test_a_listed_origin_gets_cors(store):
    site = Site(store, origins="HTTPS://POS.example.com:443/", token_file=token_file(store, TOKEN))
    reply = site.request("OPTIONS", "/api", None, {
        "Origin": TILL, "Access-Control-Request-Method": "POST",
        "Access-Control-Request-Headers": "authorization,content-type",
        "Access-Control-Request-Private-Network": "true"})
    assert reply.status == 204
    assert {key: value for key, value in reply.headers.items() if "Allow-" in key} == {
        "Access-Control-Allow-Origin": TILL, "Access-Control-Allow-Methods": "POST",
        "Access-Control-Allow-Headers": "authorization,content-type",
        "Access-Control-Allow-Private-Network": "true"}

    # The page must be able to read a refusal too.
    for headers, status in [({}, 401), (BEARER, 200)]:
        reply = site.api("show", {"Origin": TILL, **headers}, lines=["x"])
        assert (reply.status, reply.headers["Access-Control-Allow-Origin"]) == (status, TILL)
    stream = site.events("", {"Origin": TILL, **BEARER})
    assert stream.response.headers["Access-Control-Allow-Origin"] == TILL


def test_any_other_origin_changes_nothing(store):
    site = Site(store, origins=TILL, compat="dolibarr")
    for origin in ["https://other.example", "null", "", "http://pos.example.com", TILL + ":8443",
                   TILL + ".other.example", "http://127.0.0.1", f"http://localhost:{site.port}"]:
        headers = {"Origin": origin}
        for reply in [site.api("show", headers, lines=["x"]), site.get("/api/status", headers),
                      site.get("/display/index.php?text=x", headers),
                      site.request("OPTIONS", "/api", None, headers)]:
            assert "origins" in reply.refused(403, "denied")
            assert "Access-Control-Allow-Origin" not in reply.headers
    assert site.lines() == padded()
    site.daemon.wait_log("https://other.example, which is not in origins")


def test_the_body_of_a_refused_request_is_not_taken_for_the_next(store):
    site = Site(store)
    inner = post("show", lines=["Let in"])
    for method in [b"HEAD", b"TRACE", b"PROPFIND", b"GET", b"PUT"]:
        raw = site.raw(b"%s /api HTTP/1.1\r\nOrigin: https://other.example\r\n"
                       b"Content-Length: %d\r\n\r\n%s" % (method, len(inner), inner) +
                       b"GET /api/status HTTP/1.1\r\nConnection: close\r\n\r\n")
        assert read_to_end(raw).startswith(b"HTTP/1.1 403 ")
        assert site.admin.status()["counters"]["updates"] == 0, method


def test_the_pages_own_origin_works_also_behind_a_proxy(store):
    site = Site(store, hosts="Shop.example")
    assert site.api("clear", {"Origin": site.url}).status == 200
    proxied = {"Host": "shop.example:8443", "X-Forwarded-Proto": "https"}
    assert site.api("clear", {**proxied, "Origin": "https://shop.example:8443"}).status == 200
    site.api("clear", {**proxied, "Origin": "http://shop.example:8443"}).refused(403, "denied")


def test_a_name_that_was_pointed_here_is_refused(store):
    site = Site(store, hosts="shop.example")
    for host in ["other.example", "127.0.0.1.other.example", "localhost.other.example:80", "",
                 "[other.example]", "www.shop.example"]:
        headers = {"Host": host, "Origin": f"http://{host}"}
        assert "hosts" in site.api("show", headers, lines=["x"]).refused(403, "denied")
        site.get("/api/status", {"Host": host}).refused(403, "denied")
    assert site.lines() == padded()
    for host in ["localhost", "LOCALHOST:80", "192.0.2.7:8069", "[::1]:80", "SHOP.example:1"]:
        assert site.get("/api/status", {"Host": host}).status == 200


def test_allow(store):
    site = Site(store, allow="127.0.0.2")
    assert read_to_end(site.raw(post("show", lines=["x"]))) == b""
    site.daemon.wait_log("refused 127.0.0.1, which is not in allow")
    assert (site.lines(), site.clients()) == (padded(), 0)

    connection = http.client.HTTPConnection("127.0.0.1", site.port, source_address=("127.0.0.2", 0))
    store.defer(connection.close)
    connection.request("GET", "/api/status")
    assert connection.getresponse().status == 200


def test_max_clients_counts_streams_and_silent_clients(store):
    site = Site(store)
    site.sections += "[daemon]\nmax_clients = 3\n"
    site.configure()
    site.admin.ok("reload")
    silent = site.raw()
    site.events()
    assert "max_clients" in read_reply(site.raw()).refused(503, "busy")
    admin = site.daemon.client()
    assert admin.ok("status")["clients"] == 4
    admin.close()
    silent.close()
    wait_for(lambda: site.clients() == 1)
    assert site.get("/api/status").status == 200
