/**
 * As much of HTTP as XML-RPC needs. GemTcl's client ends its lines with bare line feeds, cannot read an answer that does
 * not, and goes on using an HTTP/1.0 connection; no stock server does all that.
 */

/** A request line and headers. */
export interface RequestHead {
  method: string;
  path: string;
  /** By lower-case name. */
  headers: Map<string, string>;
  /** Whether the client will use the connection again. */
  persistent: boolean;
}

/** A request that is answered with an HTTP error, and ends its connection. */
export class Refusal extends Error {
  readonly status: string;

  /** `status` is such as `403 Forbidden`. */
  constructor(status: string, message: string) {
    super(message);
    this.status = status;
  }
}

const MAX_HEAD_BYTES = 16 << 10;
const LINGER_MS = 2000;

/** The server's end of one connection. */
export class HttpPeer {
  readonly #connection: Deno.Conn;
  #unread = new Uint8Array(0);
  #lineEnd = "\r\n";

  constructor(connection: Deno.Conn) {
    this.#connection = connection;
  }

  /** The head of the next request, or `undefined` once the client has hung up. */
  async readHead(): Promise<RequestHead | undefined> {
    let match: RegExpExecArray | null;
    const latin1 = (): string => String.fromCharCode(...this.#unread.subarray(0, MAX_HEAD_BYTES));
    while (!(match = /^[\r\n]*([^\r\n].*?)(\r?\n)\r?\n/s.exec(latin1()))) {
      if (this.#unread.length >= MAX_HEAD_BYTES) {
        throw new Refusal("431 Request Header Fields Too Large", "too many headers");
      }
      const chunk = new Uint8Array(MAX_HEAD_BYTES);
      const count = await this.#connection.read(chunk);
      if (count === null) return undefined;
      this.#unread = Uint8Array.from([...this.#unread, ...chunk.subarray(0, count)]);
    }
    this.#unread = this.#unread.subarray(match[0].length);
    this.#lineEnd = match[2];
    const [first, ...lines] = match[1].split(/\r?\n/);
    const [method, path, version] = first.split(" ");
    if (!/^HTTP\/1\.[01]$/.test(version)) throw new Refusal("400 Bad Request", "expected HTTP/1.0 or HTTP/1.1");
    const headers = new Map<string, string>();
    for (const line of lines) {
      const [name, value] = [line.split(":", 1)[0].toLowerCase(), line.slice(line.indexOf(":") + 1).trim()];
      headers.set(name, headers.has(name) ? `${headers.get(name)}, ${value}` : value);
    }
    const isGemTcl = this.#lineEnd === "\n" && headers.get("user-agent")?.startsWith("Frontier/") === true;
    const persistent = (version === "HTTP/1.1" || isGemTcl) && !/close/i.test(headers.get("connection") ?? "");
    return { method, path, headers, persistent };
  }

  /** The body that follows `head`. */
  async readBody({ headers }: RequestHead, limit: number): Promise<Uint8Array> {
    const length = headers.get("content-length") ?? "";
    if (!/^\d+$/.test(length) || headers.has("transfer-encoding")) {
      throw new Refusal("411 Length Required", "a request needs a Content-Length");
    }
    if (Number(length) > limit) throw new Refusal("413 Content Too Large", `a request may have up to ${limit} bytes`);
    if (headers.get("expect")?.toLowerCase() === "100-continue") await this.#write("HTTP/1.1 100 Continue\r\n\r\n");
    const body = new Uint8Array(Number(length));
    let filled = Math.min(body.length, this.#unread.length);
    body.set(this.#unread.subarray(0, filled));
    this.#unread = this.#unread.subarray(filled);
    while (filled < body.length) {
      const count = await this.#connection.read(body.subarray(filled));
      if (count === null) throw new Refusal("400 Bad Request", "the request is cut short");
      filled += count;
    }
    return body;
  }

  /** Answers, with the line ends that the request had. */
  respond(status: string, headers: string[], body: string): Promise<void> {
    const length = `Content-Length: ${new TextEncoder().encode(body).length}`;
    return this.#write([`HTTP/1.1 ${status}`, ...headers, length, "", body].join(this.#lineEnd));
  }

  /** Discards what the client still sends, for a moment: closing on unread bytes would make it lose the answer. */
  async linger(): Promise<void> {
    await this.#connection.closeWrite();
    const timer = setTimeout(() => this.close(), LINGER_MS);
    try {
      for (const sink = new Uint8Array(1 << 16); await this.#connection.read(sink) !== null;);
    } finally {
      clearTimeout(timer);
    }
  }

  close(): void {
    this.#connection[Symbol.dispose]();
  }

  async #write(text: string): Promise<void> {
    const bytes = new TextEncoder().encode(text);
    for (let sent = 0; sent < bytes.length;) sent += await this.#connection.write(bytes.subarray(sent));
  }
}
