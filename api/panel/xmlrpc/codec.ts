/** The documents of XML-RPC. */
import { BilletError } from "../../../ffi/billet_error.ts";
import { DECIMAL } from "../../support/decimal.ts";
import { escapeXml } from "../../support/escape_xml.ts";
import type { XmlRpcValue } from "../services.ts";
import { elements, readXml, type XmlElement } from "../xml.ts";

export function encodeCall(method: string, params: XmlRpcValue[]): string {
  return document("methodCall", `<methodName>${escapeXml(method)}</methodName>\n${encodeParams(params)}`);
}

export function encodeResponse(value: XmlRpcValue): string {
  return document("methodResponse", encodeParams([value]));
}

export function encodeFault(faultCode: number, faultString: string): string {
  return document("methodResponse", `<fault>${encodeValue({ faultCode, faultString })}</fault>`);
}

export function decodeCall(bytes: Uint8Array): { method: string; params: XmlRpcValue[] } {
  const call = rootNamed(bytes, "methodCall");
  return { method: only(call, "methodName").text.trim(), params: decodeParams(call) };
}

/** The value of a response, or the words of its fault. */
export function decodeResponse(bytes: Uint8Array): { value: XmlRpcValue } | { fault: string } {
  const response = rootNamed(bytes, "methodResponse");
  const [fault] = elements(response, "fault");
  if (!fault) return { value: decodeParams(response)[0] ?? null };
  const { faultCode, faultString } = Object(decodeValue(only(fault, "value")));
  return { fault: `${faultString} (fault ${faultCode})` };
}

/** GemTcl reads by lines, so the last one must end. */
function document(root: string, content: string): string {
  return `<?xml version="1.0"?>\n<${root}>\n${content}\n</${root}>\n`;
}

function encodeParams(params: XmlRpcValue[]): string {
  return `<params>${params.map((param) => `<param>${encodeValue(param)}</param>`).join("")}</params>`;
}

function encodeValue(value: XmlRpcValue | undefined): string {
  const typed = (type: string, content: string | number): string => `<value><${type}>${content}</${type}></value>`;
  if (value === null || value === undefined) return "<value><nil/></value>";
  if (typeof value === "string") return typed("string", escapeXml(value));
  if (typeof value === "boolean") return typed("boolean", Number(value));
  if (typeof value === "number") {
    if (!Number.isFinite(value)) throw new BilletError("invalid-argument", `XML-RPC cannot carry ${value}`);
    return value === (value | 0) ? typed("int", value) : typed("double", withoutExponent(value));
  }
  if (value instanceof Uint8Array) return typed("base64", value.toBase64());
  if (value instanceof Date) return typed("dateTime.iso8601", value.toISOString().replace(/-|\..*/g, ""));
  if (Array.isArray(value)) return typed("array", `<data>${value.map(encodeValue).join("")}</data>`);
  const members = Object.entries(value)
    .map(([name, member]) => `<member><name>${escapeXml(name)}</name>${encodeValue(member)}</member>`);
  return typed("struct", members.join(""));
}

/** The specification allows only digits, a sign and a point. These are the shortest digits that give the number back. */
function withoutExponent(value: number): string {
  const [, sign, first, rest = "", exponent] = /^(-?)(\d)(?:\.(\d+))?e(.*)$/.exec(value.toExponential())!;
  const digits = first + rest, whole = Number(exponent) + 1;
  if (whole <= 0) return `${sign}0.${"0".repeat(-whole)}${digits}`;
  return `${sign}${digits.slice(0, whole).padEnd(whole, "0")}.${digits.slice(whole) || "0"}`;
}

function decodeParams(parent: XmlElement): XmlRpcValue[] {
  return elements(elements(parent, "params")[0], "param").map((param) => decodeValue(only(param, "value")));
}

function decodeValue(value: XmlElement): XmlRpcValue {
  const [typed] = elements(value);
  if (!typed) return value.text;
  switch (typed.name.replace(/^ex:/, "")) {
    case "string":
      return typed.text;
    case "int":
    case "i4":
    case "i8":
    case "double":
      return Number(matching(typed, DECIMAL)[0]);
    case "boolean":
      return matching(typed, /^[01]$/)[0] === "1";
    case "nil":
      return null;
    case "base64":
      try {
        return Uint8Array.fromBase64(typed.text.trim());
      } catch (cause) {
        throw new BilletError("format", `<${typed.name}> does not hold base64`, { cause });
      }
    case "dateTime.iso8601": {
      const [, year, month, day, time, zone] = matching(typed, /^(\d{4})-?(\d\d)-?(\d\d)T([\d:.]+)(Z|[-+][\d:]+)?$/);
      return new Date(`${year}-${month}-${day}T${time}${zone ?? "Z"}`);
    }
    case "array":
      return elements(only(typed, "data"), "value").map(decodeValue);
    case "struct":
      return Object.fromEntries(
        elements(typed, "member").map((member) => [only(member, "name").text, decodeValue(only(member, "value"))]),
      );
    default:
      throw new BilletError("format", `<${typed.name}> is not a type of XML-RPC`);
  }
}

function rootNamed(bytes: Uint8Array, name: string): XmlElement {
  const root = readXml(bytes);
  if (root.name !== name) throw new BilletError("format", `expected <${name}>, found <${root.name}>`);
  return root;
}

function only(parent: XmlElement, name: string): XmlElement {
  const [child] = elements(parent, name);
  if (!child) throw new BilletError("format", `<${parent.name}> lacks its <${name}>`);
  return child;
}

function matching(element: XmlElement, form: RegExp): RegExpExecArray {
  const match = form.exec(element.text.trim());
  if (!match) throw new BilletError("format", `"${element.text.slice(0, 40)}" is not a valid <${element.name}>`);
  return match;
}
