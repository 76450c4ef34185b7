// A display that a till can use without caring whether poled is there.
import { Link, parseAddress, setQuietTimeout } from "./link.js";
import { PoledError, checked, failure } from "./protocol.js";

export { PoledError };

/** @typedef {import("./protocol.js").Line} Line */
/** @typedef {import("./protocol.js").Reply} Reply */
/**
 * @typedef {object} Options
 * @property {string} [display] The display's name, if the listener reaches more than one.
 * @property {string} [token]
 * @property {boolean} [claim] Keep other clients out, and go idle when the till is gone.
 * @property {number} [timeout] The number of seconds that a call waits for poled; 1.
 * @property {(error: PoledError) => void} [onTrouble] Hears of errors, in place of the console.
 */
/**
 * What the till last asked for.
 * @typedef {object} Screen
 * @property {Line[]} [lines] The idle screen has none.
 * @property {number} trueAt When it was last known to be current.
 * @property {boolean} [isTaken]
 * @property {Reply} [glass] The reply to `read` once it was taken.
 */

const RETRY_MS = 250;
// A main screen is not put back once the display has been out of reach for this long.
const SCREEN_LIFE_MS = 60_000;
// These errors say that poled or the display is away, and not that the request is wrong.
const AWAY = ["offline", "timeout", "cancelled", "busy", "disconnected"];

/** @param {Reply} reply */
const isRefusal = (reply) => !reply.ok && !AWAY.includes(reply.error.code);

/** @type {<T>(promise: Promise<T>, seconds: number) => Promise<T | undefined>} */
function within(promise, seconds) {
  return new Promise((resolve) => {
    const timer = setTimeout(resolve, Math.min(seconds * 1000, 2 ** 31 - 1));
    promise.then(resolve).finally(() => clearTimeout(timer));
  });
}

/** Connects in the background, and again whenever the connection is lost. */
export class Display {
  #options;
  #timeout;
  #trouble = failure("offline", "poled has not answered yet");
  /** @type {Link | undefined} The connection, from the attempt to open it. */
  #attempt;
  /** @type {Link | undefined} The same, once it is ready for the till's requests. */
  #link;
  /** @type {Set<() => void>} */
  #awaitingLink = new Set();
  #reportTry = () => {};
  /** @type {Promise<unknown>} Calls wait for the first attempt to connect. */
  #tried;
  /** @type {Screen | undefined} */
  #screen;
  /** @type {Line[] | undefined} */
  #idleLines;
  #isClosed = false;

  /**
   * @param {string} [address] HOST:PORT, unix:PATH, or in a browser ws://HOST:PORT/api/ws.
   * @param {Options} [options]
   */
  constructor(address, options = {}) {
    if (options.display === "*") {
      throw new TypeError("display: expected one display's name; make a Display for each");
    }
    const environment = /** @type {any} */ (globalThis).process?.env;
    const where = parseAddress(address || environment?.POLED_ADDRESS || "5220");
    this.#options = options;
    this.#timeout = options.timeout ?? 1;
    const tried = new Promise((resolve) => (this.#reportTry = () => resolve(null)));
    this.#tried = within(tried, this.#timeout);
    this.#stayConnected(where);
  }

  get connected() {
    return this.#link !== undefined;
  }

  /**
   * Replaces the main screen, or covers it for `ttl` seconds. Gives false if poled is away; a main
   * screen is then shown when it is back.
   * @param {Line[]} lines
   * @param {{ttl?: number}} [options]
   * @returns {Promise<boolean>}
   */
  show(lines, options = {}) {
    const { ttl } = options;
    const copy = JSON.parse(JSON.stringify(lines));
    return this.#call(() =>
      this.#outcome(
        ttl === undefined ? this.#change(copy) : this.#ask("show", { lines: copy, ttl }),
      ),
    );
  }

  /**
   * Ends the sale and goes to the idle screen, which `lines` replace if they are given. Gives false
   * if poled is away; it is then done when poled is back.
   * @param {Line[]} [lines]
   * @returns {Promise<boolean>}
   */
  idle(lines) {
    const copy = lines && JSON.parse(JSON.stringify(lines));
    return this.#call(() => {
      this.#idleLines = copy ?? this.#idleLines;
      return this.#outcome(this.#change(undefined));
    });
  }

  /**
   * Settles once the receipt has left the port. After the errors `timeout` and `disconnected` it
   * may still be printed: ask again with the same `key` to find out.
   * @param {Uint8Array} data
   * @param {{key: string, timeout?: number}} options
   * @returns {Promise<Reply>}
   */
  print(data, options) {
    if (!options) throw new TypeError('key: missing; call print(data, { key: "1001" })');
    const { key, timeout = 30 } = options;
    if (!(data instanceof Uint8Array)) throw new TypeError("data: expected a Uint8Array");
    const base64 = btoa(Array.from(data, (byte) => String.fromCharCode(byte)).join(""));
    return this.#call(() => this.#request("print", { data: base64, key }, timeout));
  }

  /**
   * Sends any other command. It is not repeated after a reconnect.
   * @param {string} cmd
   * @param {Record<string, unknown>} [fields]
   * @returns {Promise<Reply>}
   */
  request(cmd, fields = {}) {
    const isSlow = fields.wait || cmd === "raw" || cmd === "device";
    return this.#call(() => this.#request(cmd, fields, isSlow ? 30 : this.#timeout));
  }

  /** Waits for the calls made so far to be sent. The screen stays, unless it was claimed. */
  async close() {
    await this.#tried;
    this.#isClosed = true;
    if (this.#link) await within(this.#link.ask("hello"), this.#timeout);
    this.#attempt?.close("the display is closed");
  }

  /**
   * A till need not await a call. Its error is reported, and does not end the process.
   * @template T
   * @param {() => Promise<T>} work
   */
  #call(work) {
    const result = this.#tried.then(work);
    result.catch((error) => this.#report(error));
    return result;
  }

  /** @param {PoledError} error */
  #report(error) {
    const { onTrouble = () => console.warn(`poled: ${error.message}`) } = this.#options;
    queueMicrotask(() => onTrouble(error));
  }

  /** @type {(cmd: string, fields?: Record<string, unknown>, link?: Link) => Promise<Reply>} */
  #ask = (cmd, fields, link = this.#link) =>
    link?.ask(cmd, { display: this.#options.display, ...fields }) ?? Promise.resolve(this.#trouble);

  /**
   * @param {string} cmd
   * @param {Record<string, unknown>} fields
   * @param {number} seconds
   */
  async #request(cmd, fields, seconds) {
    if (cmd === "watch") {
      throw new PoledError(failure("bad_request", "the package needs its own watch"));
    }
    if (!this.#link) {
      let wake = () => {};
      const linked = new Promise((resolve) => this.#awaitingLink.add((wake = () => resolve(null))));
      await within(linked, this.#timeout);
      this.#awaitingLink.delete(wake);
    }
    const reply = await within(this.#ask(cmd, fields), seconds);
    return checked(reply ?? failure("timeout", "poled has not answered"));
  }

  /** @param {Promise<Reply>} answer */
  async #outcome(answer) {
    const reply = await within(answer, this.#timeout);
    if (reply && isRefusal(reply)) throw new PoledError(reply);
    return reply?.ok ?? false;
  }

  /** @param {Line[] | undefined} lines */
  #change(lines) {
    this.#screen = { lines, trueAt: Date.now() };
    return this.#link ? this.#draw(this.#screen) : Promise.resolve(this.#trouble);
  }

  /** @param {Screen} screen */
  #draw(screen) {
    const lines = screen.lines ?? this.#idleLines;
    const answer = this.#ask(screen.lines ? "show" : "idle", { lines });
    screen.isTaken = false;
    // The caller waits for both replies, so that a screen which it was told of as shown is never
    // sent again over a newer one.
    return Promise.all([answer, this.#ask("read")]).then(([reply, glass]) => {
      screen.isTaken = reply.ok && glass.ok;
      screen.glass = glass;
      if (!isRefusal(reply)) return reply;
      if (this.#screen === screen) this.#screen = undefined;
      if (this.#idleLines === lines && reply.error.code !== "claimed") this.#idleLines = undefined;
      return reply;
    });
  }

  /** @param {Reply} glass The reply to `read`. */
  #restore(glass) {
    const screen = this.#screen;
    const isOwed = screen && !screen.isTaken;
    if (glass.revision && !isOwed) {
      const isOurs = screen?.lines && String(screen.glass?.lines) === String(glass.lines);
      if (isOurs) screen.glass = glass; // poled has kept the sale
      else this.#screen = undefined; // another client has shown a newer one
      return;
    }
    if (isOwed) this.#ask("idle"); // the old total goes even if the rest is refused
    if (this.#idleLines) this.#ask("idle", { lines: this.#idleLines });
    if (!screen) return;
    const age = Date.now() - screen.trueAt;
    if (age < 0 || age > SCREEN_LIFE_MS) screen.lines = undefined;
    this.#draw(screen).then((reply) => isRefusal(reply) && this.#report(new PoledError(reply)));
  }

  /** @param {Link} link */
  #noteLoss(link) {
    if (!this.#screen?.isTaken) return;
    this.#screen.trueAt = link.heardAt;
    // `idle_after` or another client may already have ended it.
    if (link.revision !== this.#screen.glass?.revision) this.#screen = undefined;
  }

  /**
   * Returns the first reply that is an error, or else the reply to `read`.
   * @param {Link} link
   */
  async #greet(link) {
    const { token, claim } = this.#options;
    let reply = await (token ? link.ask("auth", { token }) : link.ask("hello"));
    if (reply.ok) reply = await this.#ask("watch", { events: ["screen"] }, link);
    if (reply.ok && claim) reply = await this.#ask("claim", { idle: true }, link);
    if (reply.ok) reply = await this.#ask("read", {}, link);
    // The holder may be this till's last connection, which poled has yet to give up.
    if (reply.error?.code === "claimed") return failure("busy", reply.error.message);
    return reply.error?.code === "disconnected" ? link.ended : reply;
  }

  /** @param {Parameters<Link["open"]>[0]} address */
  async #stayConnected(address) {
    while (!this.#isClosed) {
      const link = (this.#attempt = new Link());
      await link.open(address);
      const greeting = await this.#greet(link);
      let trouble = greeting;
      if (greeting.ok) {
        this.#link = link;
        this.#restore(greeting);
        this.#reportTry();
        this.#awaitingLink.forEach((wake) => wake());
        trouble = await link.ended;
        this.#link = undefined;
        this.#noteLoss(link);
      }
      link.close("it refused this client");
      const isNews = greeting.ok || trouble.error.message !== this.#trouble.error.message;
      if (isNews && !this.#isClosed) this.#report(new PoledError(trouble));
      this.#trouble = trouble;
      this.#reportTry();
      await new Promise((resolve) => setQuietTimeout(() => resolve(null), RETRY_MS));
    }
  }
}
