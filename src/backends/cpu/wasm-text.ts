/** What the kernels' WebAssembly texts are written with. */
import { tabulate } from "../../numeric/numbers.js";

export const each = (count: number, text: (k: number) => string): string => tabulate(count, text).join("\n");

/** Adds a constant, or the value of an expression, to a local i32. */
export const advance = (name: string, by: string | number): string =>
  `(local.set $${name} (i32.add (local.get $${name}) ${typeof by === "number" ? `(i32.const ${by})` : by}))`;
