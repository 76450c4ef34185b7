// Lines over TCP or a Unix socket. Only Node loads this file.
import { connect } from "node:net";

/** @type {import("./link.js").Opener} */
export function openSocket(address, { opened, received, closed }) {
  const socket = connect("path" in address ? address : { ...address, noDelay: true });
  let partial = "";
  socket.setEncoding("utf8").unref();
  socket.on("connect", opened);
  socket.on("error", (error) => closed(error.message));
  socket.on("close", () => closed("the connection was closed"));
  socket.on("data", (text) => {
    const lines = (partial + text).split("\n");
    partial = lines.pop() ?? "";
    lines.forEach((line) => received(line));
  });
  return {
    send: (line) => socket.write(line + "\n"),
    // After a plain close, the kernel would go on trying to deliver old requests, which could then
    // overwrite what the next connection shows.
    close: () =>
      "path" in address || socket.connecting || socket.destroyed
        ? socket.destroy()
        : socket.resetAndDestroy(),
  };
}
