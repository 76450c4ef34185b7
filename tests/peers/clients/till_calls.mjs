// The calls by which a test steers a till on the JavaScript package, in Node or in a browser.
export function makeTill({ Display, PoledError }, address, options) {
  const display = new Display(address, options);
  const realNow = Date.now;
  const calls = {
    show: (lines, ttl) => display.show(lines, { ttl }),
    idle: (lines) => display.idle(lines),
    print: (text, key, timeout) => display.print(new TextEncoder().encode(text), { key, timeout }),
    request: (cmd, fields) => display.request(cmd, fields),
    connected: () => display.connected,
    close: () => display.close(),
    skip: (seconds) => void (Date.now = () => realNow() + seconds * 1000),
  };
  return async ([name, ...args]) => {
    try {
      return { value: (await calls[name](...args)) ?? null };
    } catch (error) {
      if (error instanceof PoledError) return { code: error.code };
      throw error;
    }
  };
}
