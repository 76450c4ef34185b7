// The shapes of what poled takes and answers. poled-protocol(7) describes them.

/**
 * Give one of `text`, `left` and `right`, `scroll`, or `clock`. An array holds wordings of the same
 * thing, best first.
 * @typedef {object} LineFields
 * @property {string | string[]} [text]
 * @property {string | string[]} [left]
 * @property {string} [right]
 * @property {string | string[]} [scroll]
 * @property {string} [clock]
 * @property {"left" | "center" | "right"} [align]
 * @property {number} [interval]
 * @property {"left" | "right"} [direction]
 * @property {number} [repeat]
 * @property {boolean} [blink]
 * @property {boolean} [reverse]
 * @property {boolean} [native]
 */
/** @typedef {string | LineFields | null} Line */
/** @typedef {{ok: boolean, [member: string]: any}} Reply */

export class PoledError extends Error {
  /** @param {Reply} reply */
  constructor(reply) {
    super(`${reply.error.message} (${reply.error.code})`);
    this.name = "PoledError";
    /**
     * One of poled's error codes, or `disconnected` if the connection was lost after the request
     * had been sent.
     * @type {string}
     */
    this.code = reply.error.code;
    this.reply = reply;
  }
}

/** @type {(code: string, message: string) => Reply} */
export const failure = (code, message) => ({ ok: false, error: { code, message } });

/** @param {Reply} reply */
export function checked(reply) {
  if (!reply.ok) throw new PoledError(reply);
  return reply;
}
