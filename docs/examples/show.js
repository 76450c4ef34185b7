#!/usr/bin/env node
// Shows a price. Usage: show.js [PORT]
const net = require("node:net");
const readline = require("node:readline");

const poled = net.connect(Number(process.argv[2] ?? 5220), "127.0.0.1");
const lines = [{ left: "Käse", right: "4.50" }, "from Node"];
poled.end(JSON.stringify({ cmd: "show", lines }) + "\n");
readline.createInterface({ input: poled }).on("line", (/** @type {string} */ line) => {
  /** @type {{ok: true} | {ok: false, error: {message: string}}} */
  const reply = JSON.parse(line);
  if (!reply.ok) throw new Error(reply.error.message);
});
