// One connection to poled. It matches replies to requests, and notices when poled is gone.
import { failure } from "./protocol.js";

/** @typedef {import("./protocol.js").Reply} Reply */
/** @typedef {{path: string} | {host: string, port: number}} SocketAddress */
/** @typedef {{opened(): void, received(line: string): void, closed(why: string): void}} Hooks */
/** @typedef {{send(line: string): void, close(): void}} Channel */
/** @typedef {(address: SocketAddress, hooks: Hooks) => Channel} Opener */

// After this much silence poled is asked something. After as much again it is given up.
const SILENCE_MS = 3000;
const JOBS = ["print", "raw", "device"];

/**
 * @param {string} address
 * @returns {URL | SocketAddress}
 */
export function parseAddress(address) {
  if (/^wss?:/.test(address)) return new URL(address);
  if (/^(unix:|[/.])/.test(address)) return { path: address.replace(/^unix:/, "") };
  const match = /^(?:tcp:)?(?:(\d+)|(?:\[(.+)\]|([^:]+))(?::(\d+))?)$/.exec(address);
  const port = Number(match?.[1] ?? match?.[4] ?? 5220);
  if (!match || port < 1 || port > 65535) {
    throw new TypeError(`address: expected HOST:PORT, unix:PATH or a ws: URL, got "${address}"`);
  }
  return { host: match[2] ?? match[3] ?? "127.0.0.1", port };
}

/**
 * A timer that does not keep Node running.
 * @param {() => void} callback
 * @param {number} ms
 */
export function setQuietTimeout(callback, ms) {
  const timer = setTimeout(callback, ms);
  /** @type {{unref?(): void}} */ (timer).unref?.();
  return timer;
}

/** @type {(url: URL, hooks: Hooks) => Channel} */
function openWebSocket(url, { opened, received, closed }) {
  const socket = new WebSocket(url);
  socket.onopen = opened;
  socket.onmessage = ({ data }) => received(data);
  socket.onerror = socket.onclose = () => closed("the WebSocket was closed");
  return socket;
}

export class Link {
  heardAt = Date.now();
  /** @type {number | undefined} That of the main screen, as of the last screen event. */
  revision;
  /** @type {Promise<Reply>} Says why the connection ended. */
  ended;
  /** @type {(reason: Reply) => void} */
  #reportEnd = () => {};
  /** @type {Reply | undefined} */
  #reason;
  /** @type {Channel | undefined} */
  #channel;
  /** @type {Map<number, (reply: Reply) => void>} */
  #waiting = new Map();
  #lastSent = 0;
  #lastAnswered = 0;
  #silence = setQuietTimeout(() => this.close("there is no answer"), SILENCE_MS);

  constructor() {
    this.ended = new Promise((resolve) => (this.#reportEnd = resolve));
  }

  /**
   * Settles when the connection is open, or has failed.
   * @param {URL | SocketAddress} address
   */
  async open(address) {
    let opened = () => {};
    const opening = new Promise((resolve) => (opened = () => resolve(null)));
    /** @type {Hooks} */
    const hooks = {
      opened,
      received: (line) => this.#receive(line),
      closed: (why) => this.close(why),
    };
    try {
      this.#channel =
        address instanceof URL
          ? openWebSocket(address, hooks)
          : (await import("./socket.js")).openSocket(address, hooks);
    } catch (error) {
      this.close(String(error));
    }
    if (this.#reason) this.#channel?.close();
    await Promise.race([opening, this.ended]);
  }

  /**
   * Sends the request now. The promise always gets a reply, if need be one that is made up here.
   * @param {string} cmd
   * @param {Record<string, unknown>} fields
   * @returns {Promise<Reply>}
   */
  ask(cmd, fields = {}) {
    if (this.#reason) return Promise.resolve(this.#reason);
    const id = this.#lastSent + 1;
    // "reply" overrules a listener whose `replies` is set for tills that never read.
    this.#channel?.send(JSON.stringify({ ...fields, cmd, id, reply: true }));
    this.#lastSent = id;
    const reply = new Promise((resolve) => this.#waiting.set(id, resolve));
    // The reply to this one shows that poled has read the request that waits.
    if (JOBS.includes(cmd) || fields.wait) this.ask("hello");
    return reply;
  }

  /** @param {string} why */
  close(why) {
    if (this.#reason) return;
    this.#reason = failure("offline", `cannot reach poled: ${why}`);
    clearTimeout(this.#silence);
    this.#channel?.close();
    const lost = failure("disconnected", "the connection was lost before poled answered");
    this.#waiting.forEach((resolve) => resolve(lost));
    this.#reportEnd(this.#reason);
  }

  /** @param {string} line */
  #receive(line) {
    if (this.#reason) return;
    this.heardAt = Date.now();
    clearTimeout(this.#silence);
    this.#silence = setQuietTimeout(() => {
      this.#silence = setQuietTimeout(() => this.close("there is no answer"), SILENCE_MS);
      this.ask("hello");
    }, SILENCE_MS);
    try {
      // poled cannot repeat the id of a request that it could not read.
      const { id = this.#lastAnswered + 1, ...message } = JSON.parse(line);
      if (message.event === "dropped") {
        this.revision = undefined;
        this.close("the till was suspended, and has missed replies");
      }
      if (message.event === "screen" || message.cursor) this.revision = message.revision;
      if (!("ok" in message)) return;
      if (!message.ok && !message.error.code) throw new TypeError("this is not poled");
      this.#lastAnswered = Math.max(this.#lastAnswered, id);
      this.#waiting.get(id)?.(message);
      this.#waiting.delete(id);
    } catch {
      this.close("something else has its address");
    }
  }
}
