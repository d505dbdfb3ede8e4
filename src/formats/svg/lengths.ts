/** Numbers, and lengths in user units. */
import { quote } from "../../errors.js";
import { ROUNDOFF } from "../../numeric/numbers.js";
import { exactly, over, times, type Rounded } from "../../numeric/rounded.js";

/** The element has a value that cannot be resolved, so it is left out. The message says which. */
export class Unresolved extends Error {}

export const unresolved = (what: string, text: string): Unresolved =>
  new Unresolved(`its ${what} ${quote(text)} cannot be resolved`);

/** The value, or why it cannot be resolved. */
export function attempt<T>(work: () => T): T | string {
  try {
    return work();
  } catch (error) {
    if (error instanceof Unresolved) return error.message;
    throw error;
  }
}

/** A size that the document does not settle, such as that of the window it is shown in. */
export const UNKNOWN = exactly(NaN);
export const ZERO = exactly(0);

export type Pair = readonly [x: Rounded, y: Rounded];

/** What relative lengths refer to. */
export interface Scope {
  readonly viewport: Pair;
  readonly fontSize: Rounded;
}

const NUMBER = String.raw`[-+]?(?:\d+(?:\.\d*)?|\.\d+)(?:e[-+]?\d+)?`;
const QUANTITY = new RegExp(`^(${NUMBER})([a-z]*|%)$`, "i");
/** As in path data, a sign or a second point starts a new number. */
const LIST_ITEM = new RegExp(`${NUMBER}|[^\\s,]`, "gi");

const PER_INCH = new Map(Object.entries({ in: 100, cm: 254, mm: 2540, q: 10160, pt: 7200, pc: 600 }));

/** A number and its unit. The number is NaN for any other text. */
export function quantityOf(text: string): [value: number, unit: string] {
  const [, number, unit = ""] = QUANTITY.exec(text.trim()) ?? [];
  return [Number(number), unit.toLowerCase()];
}

/** Anything in the list that is not a number gives NaN. */
export const numberList = (text: string): number[] => (text.match(LIST_ITEM) ?? []).map(Number);

/** `whole` is what a percentage is of. The value is NaN when it cannot be resolved. */
export function tryLength(text: string, whole: Rounded, fontSize: Rounded): Rounded {
  const [value, unit] = quantityOf(text);
  if (unit === "" || unit === "px") return exactly(value);
  if (unit === "%") return value === 0 ? ZERO : over(times(exactly(value), whole), exactly(100));
  if (unit === "em") return times(exactly(value), fontSize);
  // An inch is 96 user units, and the table is for 100 inches, which keeps it whole.
  return over(times(exactly(value), exactly(9600)), exactly(PER_INCH.get(unit) ?? NaN));
}

export function lengthOf(what: string, text: string, whole: Rounded, fontSize: Rounded): Rounded {
  const length = tryLength(text, whole, fontSize);
  if (!Number.isFinite(length.value)) throw unresolved(what, text);
  return length;
}

/** A percentage is of the viewport's width or height, or for a radius of their root mean square. */
export function attributeLength(name: string, text: string, { viewport, fontSize }: Scope): Rounded {
  const [width, height] = viewport;
  const mean = Math.hypot(width.value, height.value) * Math.SQRT1_2;
  const diagonal = { value: mean, error: width.error + height.error + 8 * ROUNDOFF * mean };
  const whole = name === "r" ? diagonal : /x|width/.test(name) ? width : height;
  const length = lengthOf(name, text, whole, fontSize);
  if (length.value < 0 && /^(?:r|width|height)/.test(name)) throw unresolved(name, text);
  return length;
}
