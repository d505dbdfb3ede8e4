/** Between an SVG file's bytes and its text, with nothing lost either way. */
import type { SvgResult } from "../../documents/results.js";
import { badInput } from "../../errors.js";
import { tabulate } from "../../numeric/numbers.js";
import { checkFileSize, utf16Of } from "../decode.js";
import { unreadByContents } from "../unread-formats.js";

type Encoding = SvgResult["encoding"];

const CHUNK = 2 ** 13;

function decodeExactly(bytes: Uint8Array): { text: string; encoding: Encoding } {
  const encoding = utf16Of(bytes) ?? "utf-8";
  try {
    return { text: new TextDecoder(encoding, { fatal: true, ignoreBOM: true }).decode(bytes), encoding };
  } catch {
    if (encoding !== "utf-8") throw badInput("the file is not valid UTF-16", "svg");
    // Markup is ASCII in every legacy code page, so the other bytes only have to come back as they were.
    const chunks = tabulate(Math.ceil(bytes.length / CHUNK), (k) =>
      bytes.subarray(k * CHUNK, (k + 1) * CHUNK),
    );
    return { text: chunks.map((chunk) => String.fromCharCode(...chunk)).join(""), encoding: "latin1" };
  }
}

export function decodeSvg(data: Uint8Array | string): { text: string; encoding: Encoding } {
  checkFileSize(data);
  const unread = unreadByContents(data);
  if (unread) throw badInput(unread, "svg");
  const decoded = typeof data === "string" ? { text: data, encoding: "utf-8" as const } : decodeExactly(data);
  if (decoded.text.trim() === "") throw badInput("the file is empty", "svg");
  if (/^\s*[{[]/.test(decoded.text) || !/<(?:\w+:)?(?:svg|path|circle|ellipse|rect)\b/.test(decoded.text))
    throw badInput(
      `the file is ${/^\s*m\s*[-+.\d]/i.test(decoded.text) ? "bare path data, which goes in --data, and " : ""}not an SVG document`,
      "svg",
    );
  return decoded;
}

/** A converted document in the encoding that it came in. */
export function svgBytes({ svg, encoding }: Pick<SvgResult, "svg" | "encoding">): Uint8Array {
  if (encoding === "utf-8") return new TextEncoder().encode(svg);
  if (encoding === "latin1") return new Uint8Array(svg.length).map((_, k) => svg.charCodeAt(k));
  const high = encoding === "utf-16be" ? 0 : 1;
  return new Uint8Array(2 * svg.length).map((_, k) => svg.charCodeAt(k >> 1) >> (k % 2 === high ? 8 : 0));
}
