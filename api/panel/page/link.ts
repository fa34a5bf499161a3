/// <reference lib="dom" />
import type { FrameHeader, PageMessage, Requests, ServerMessage } from "../protocol.ts";
import { toast } from "./dom.ts";

export interface LinkListener {
  receive(message: ServerMessage): void;
  frame(header: FrameHeader, image: ImageData): void;
  lost(wasOpen: boolean): void;
}

/** The page's connection to its server. */
export class Link {
  readonly #socket: WebSocket;
  readonly #waiting = new Map<number, PromiseWithResolvers<unknown>>();
  #lastId = 0;

  constructor(token: string, listener: LinkListener) {
    this.#socket = new WebSocket(`ws://${location.host}/socket?token=${encodeURIComponent(token)}`);
    this.#socket.binaryType = "arraybuffer";
    let wasOpen = false;
    this.#socket.onopen = () => wasOpen = true;
    this.#socket.onclose = () => listener.lost(wasOpen);
    this.#socket.onmessage = ({ data }: MessageEvent<string | ArrayBuffer>) => {
      if (typeof data !== "string") return this.#frame(data, listener);
      const message: ServerMessage = JSON.parse(data);
      if (message.type === "sync") return this.#onceDrawn("caughtUp");
      if (message.type !== "reply") return listener.receive(message);
      const waiting = this.#waiting.get(message.id);
      this.#waiting.delete(message.id);
      if (message.error === undefined) waiting?.resolve(message.value);
      else waiting?.reject(new Error(message.error));
    };
  }

  /** Makes a request, and resolves to its answer. */
  async ask<Name extends keyof Requests>(
    method: Name,
    ...args: Parameters<Requests[Name]>
  ): Promise<ReturnType<Requests[Name]>> {
    if (this.#socket.readyState !== WebSocket.OPEN) throw new Error("The page is not connected.");
    const answer = Promise.withResolvers<unknown>();
    this.#waiting.set(++this.#lastId, answer);
    this.#socket.send(JSON.stringify({ id: this.#lastId, method, args } satisfies PageMessage));
    return await answer.promise as ReturnType<Requests[Name]>;
  }

  /** Makes a request and shows its failure. Resolves to whether it worked and went ahead. */
  tell<Name extends keyof Requests>(method: Name, ...args: Parameters<Requests[Name]>): Promise<boolean> {
    return this.ask(method, ...args).then(
      (answer) => answer !== false,
      (error: Error) => (toast(error.message), false),
    );
  }

  #frame(data: ArrayBuffer, listener: LinkListener): void {
    const length = new DataView(data).getUint32(0);
    const header: FrameHeader = JSON.parse(new TextDecoder().decode(new Uint8Array(data, 4, length)));
    listener.frame(header, new ImageData(new Uint8ClampedArray(data, 4 + length), header.width, header.height));
    this.#onceDrawn("frameShown");
  }

  #onceDrawn(method: "frameShown" | "caughtUp"): void {
    // If the connection has gone, the banner says so.
    requestAnimationFrame(() => this.ask(method).catch(() => {}));
  }
}
