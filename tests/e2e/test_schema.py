"""Where the schema is to be had. tests/peers/schema compares it with the daemon."""

import json

from harness import run
from web import Site


def test_polectl_and_http_give_the_same_schema_of_every_command(store):
    token = store.folder / "token"
    token.write_text("correct horse battery staple\n")
    token.chmod(0o600)
    site = Site(store, token_file=token)
    reply = site.get("/api/schema")
    assert (reply.status, reply.headers["Content-Type"]) == (200, "application/schema+json")
    assert reply.body.decode() == run("polectl", "--connect", "unix:/none", "schema").stdout

    definitions = json.loads(reply.body)["definitions"]
    for command in site.admin.ok("help")["commands"]:
        properties = definitions[command["name"]]["properties"]
        assert {field["name"] for field in command["fields"]} <= set(properties)
