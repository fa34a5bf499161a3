/** Reading and writing XML. The parser ignores document types, so no entity is ever fetched or expanded. */
import { parseXml, XmlElement } from "npm:@rgrove/parse-xml@5.0.0";
import { BilletError, messageOf } from "../../ffi/billet_error.ts";
import { decodeText } from "../support/decode_text.ts";

export type { XmlElement };

const MAX_DEPTH = 400;

/** The root element of a document. */
export function readXml(bytes: Uint8Array): XmlElement {
  try {
    const root = parseXml(decodeText(bytes).trimStart()).root!;
    checkDepth(root, MAX_DEPTH);
    return root;
  } catch (cause) {
    const reason = cause instanceof RangeError ? "elements nest too deeply" : messageOf(cause).split("\n")[0];
    throw new BilletError("format", `bad XML: ${reason}`, { cause });
  }
}

function checkDepth(element: XmlElement, left: number): void {
  if (left === 0) throw new RangeError();
  for (const child of elements(element)) checkDepth(child, left - 1);
}

/** The child elements, or those with one of `names`. */
export function elements(parent: XmlElement | undefined, ...names: string[]): XmlElement[] {
  return (parent?.children ?? []).filter((node) => node instanceof XmlElement)
    .filter((element) => names.length === 0 || names.includes(element.name));
}
