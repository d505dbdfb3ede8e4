import { badInput, PatchboundError } from "../errors.js";
import { LIMITS } from "../limits.js";

export const atLine = (line: number, cause: string): PatchboundError => badInput(`line ${line}: ${cause}`);

export const lineAt = (text: string, offset: number): number => {
  let line = 1;
  for (let k = text.indexOf("\n"); k >= 0 && k < offset; k = text.indexOf("\n", k + 1)) line++;
  return line;
};

/** Unlike a fault of one face, this refuses the whole file. */
export class TooManyPatches extends PatchboundError {}

export function checkPatchCount(count: number, line: number): void {
  if (count > LIMITS.patches)
    throw new TooManyPatches(
      "limit",
      `line ${line}: there are over ${LIMITS.patches} patches, which is the limit`,
    );
}

/** `what` is a plural, such as "lists". */
export function checkNesting(depth: number, what: string, line: number): void {
  if (depth > LIMITS.nesting)
    throw new PatchboundError(
      "limit",
      `line ${line}: ${what} are nested over the limit of ${LIMITS.nesting} deep`,
    );
}

export function checkDegree(degree: number, line: number): number {
  if (!Number.isInteger(degree) || degree < 1)
    throw atLine(line, `a degree must be a whole number of at least 1, not ${degree}`);
  if (degree > LIMITS.degree)
    throw new PatchboundError(
      "limit",
      `line ${line}: degree ${degree} is over the limit of ${LIMITS.degree}`,
    );
  return degree;
}

export function checkFileSize({ length }: Uint8Array | string): void {
  if (length > LIMITS.fileBytes)
    throw new PatchboundError("limit", `the file is over the limit of ${LIMITS.fileBytes / 2 ** 20} MiB`);
}

/** A file's text, with \n line ends, plain spaces and plain minus signs. Every reader starts from this. */
export function decodeText(data: Uint8Array | string): string {
  checkFileSize(data);
  const text = (typeof data === "string" ? data : decodeBytes(data))
    .replace(/\r{1,2}\n|[\r\u0085\u2028\u2029]/g, "\n")
    .replace(/[\ufeff\u200b-\u200f\u2060]/g, "")
    .replace(/[\u00a0\u2000-\u200a\u202f\u3000\f\v]/g, " ")
    .replace(/[\u2212\u2013]/g, "-")
    // Text pasted from Markdown keeps its fences.
    .replace(/^```\w*$/gm, "");
  // DOS programs end a file with Ctrl-Z, and some writers pad it with zeros.
  let end = text.length;
  while (end > 0 && "\u001a\0 \n\t".includes(text[end - 1])) end--;
  if (end === 0) throw badInput("the file is empty");
  if (text.lastIndexOf("\0", end - 1) >= 0)
    throw badInput("the file is binary, and every format that can be read is text");
  return text.slice(0, end);
}

/** By its byte-order mark, or by the zeros that ASCII has in it. */
export function utf16Of(bytes: Uint8Array): "utf-16le" | "utf-16be" | undefined {
  const head = bytes.subarray(0, 512);
  const zeros = (parity: number): number => head.filter((byte, k) => byte === 0 && k % 2 === parity).length;
  const mark = (bytes[0] << 8) | bytes[1];
  if (mark === 0xfffe || (mark !== 0xfeff && zeros(1) > head.length / 4 && zeros(0) < head.length / 16))
    return "utf-16le";
  return mark === 0xfeff || (zeros(0) > head.length / 4 && zeros(1) < head.length / 16)
    ? "utf-16be"
    : undefined;
}

function decodeBytes(bytes: Uint8Array): string {
  const wide = utf16Of(bytes);
  if (wide) return new TextDecoder(wide).decode(bytes);
  try {
    return new TextDecoder("utf-8", { fatal: true }).decode(bytes);
  } catch {
    // Numbers and keywords are ASCII in every legacy code page, so only comments can differ.
    return new TextDecoder().decode(bytes.map((byte) => (byte === 0xa0 ? 0x20 : byte)));
  }
}
