// Replaces tsc's declarations by one file, which has only what the API reaches: no back end's or dependency's types.
import { mkdirSync, rmSync, writeFileSync } from "node:fs";
import { rollup } from "rollup";
import { dts } from "rollup-plugin-dts";
import * as library from "../dist/lib/index.js";

const bundle = await rollup({
  input: "dist/types/src/index.d.ts",
  plugins: [dts()],
  treeshake: { moduleSideEffects: false },
});
const { output } = await bundle.generate({});

// The plugin takes `export type *` for `export *`, and so offers constants that are not there at run time.
const text = output[0].code.replace(/(?<=^export \{ ).*(?= \};$)/m, (names) =>
  names
    .split(", ")
    .map((name) => (name.split(" as ").at(-1) in library ? name : `type ${name}`))
    .join(", "),
);

rmSync("dist/types", { recursive: true });
mkdirSync("dist/types");
writeFileSync("dist/types/index.d.ts", text);
