// A till on the Node package that a test steers: a call on each line, answered on a line.
import { createInterface } from "node:readline";
import * as poled from "poled";
import { makeTill } from "./till_calls.mjs";

const call = makeTill(poled, process.argv[2], JSON.parse(process.argv[3]));
for await (const line of createInterface({ input: process.stdin })) {
  console.log(JSON.stringify(await call(JSON.parse(line))));
}
