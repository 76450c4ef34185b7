// The little of Node that socket.js uses, so that checking the types needs no other package.
declare module "node:net" {
  interface Socket {
    connecting: boolean;
    destroyed: boolean;
    on(event: "connect" | "close", listener: () => void): this;
    on(event: "data", listener: (text: string) => void): this;
    on(event: "error", listener: (error: Error) => void): this;
    setEncoding(encoding: "utf8"): this;
    unref(): this;
    write(text: string): boolean;
    destroy(): this;
    resetAndDestroy(): this;
  }
  function connect(options: { path: string } | { host: string; port: number; noDelay: true }): Socket;
}
