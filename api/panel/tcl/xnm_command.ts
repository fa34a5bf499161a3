import type { SessionCommand } from "../../host/session.ts";
import { decodeNarrowText } from "../../support/decode_text.ts";
import { command } from "../../tcl/declare.ts";
import type { TclValue } from "../../tcl/list.ts";
import { parseFile } from "../files.ts";
import { formatXnm, parseXnm, xnmAt, type XnmTable, type XnmValue } from "../xnm.ts";
import { Handles } from "./handles.ts";

class Documents extends Handles<XnmTable> {
  constructor() {
    super("xnm");
  }
}

export const xnmCommand: SessionCommand = command(
  "xnm [-get|-len|-ref|-keylist|-parse|-close|-q] [-file file] [-string text] [-handle handle] [-key path]",
  {
    usage: "[-get|-len|-ref|-keylist] (-file file|-string text|-handle handle) [-key path]\n" +
      "-parse (-file file|-string text)\n-close -handle handle",
    summary: "Parses xnm, and gives the value at a path, its length, its type or its keys.",
    differences: "-len gives the bare number, with or without -q. -ref also answers BINARY.",
    async run([options], context, session): Promise<TclValue> {
      const { file, string, handle, key = "" } = options;
      if ([file, string, handle].filter((source) => source !== undefined).length !== 1) {
        throw context.usageError("give one of -file, -string and -handle");
      }
      const documents = session.state(Documents);
      if (options.close) {
        if (handle === undefined) throw context.usageError("-close needs a -handle");
        documents.close(handle);
        return "";
      }
      const root = handle !== undefined
        ? documents.get(handle)
        : file !== undefined
        ? await parseFile(file, parseXnm)
        : parseXnm(string!);
      if (options.parse) return documents.add(root);
      const value = xnmAt(root, key);
      if (options.len) return Array.isArray(value) ? value.length : -1;
      if (options.keylist) return value instanceof Map ? [...value.keys()] : [];
      return options.ref ? typeOf(value) : textOf(value ?? "");
    },
  },
);

function typeOf(value: XnmValue | undefined): string {
  if (value === undefined) return "UNDEF";
  if (typeof value === "string") return "STRING";
  return value instanceof Map ? "TABLE" : Array.isArray(value) ? "ARRAY" : "BINARY";
}

function textOf(value: XnmValue): string {
  if (typeof value === "string") return value;
  return value instanceof Uint8Array ? byteString(value) : decodeNarrowText(formatXnm(value)).trimEnd();
}

/** Bytes as Tcl's `binary` commands take them: a character each. */
export function byteString(bytes: Uint8Array): string {
  return Array.from(bytes, (byte) => String.fromCharCode(byte)).join("");
}
