// `npm run bench:inspect -- [FILE…]`: whole `inspect` processes, on the files given and on large ones made here.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { basename, join } from "node:path";
import { setTimeout } from "node:timers/promises";
import { fileOf, MIXED } from "./faces.js";
import { PEAK_MEMORY, timeProcess } from "./timing.js";

const CLI = "dist/lib/cli.js";

function timeInspect(file, runs) {
  const { seconds, megabytes, output } = timeProcess(
    process.execPath,
    ["--import", PEAK_MEMORY, CLI, "inspect", file, "--json"],
    process.env,
    runs,
  );
  console.log(
    `${basename(file)}: ${output.parts.length} parts in ${seconds.toFixed(2)} s, ${megabytes.toFixed(0)} MB`,
  );
  return output.parts.map(({ target }) => target?.kind ?? "free-form");
}

async function interrupt(file) {
  const child = spawn(process.execPath, [CLI, "inspect", file], { stdio: "ignore" });
  await setTimeout(6000);
  const started = performance.now();
  child.kill("SIGINT");
  const [status, signal] = await once(child, "exit");
  console.log(`Ctrl-C ends it in ${(performance.now() - started).toFixed(0)} ms, with ${status ?? signal}`);
}

for (const file of process.argv.slice(2)) timeInspect(file, 3);

const folder = mkdtempSync(join(tmpdir(), "patchbound-"));
try {
  for (const [name, kinds, count, format] of [
    ["mixed", MIXED, 1250, "step"],
    ["mixed", MIXED, 2500, "step"],
    ["mixed", MIXED, 5000, "step"],
    ["mixed", MIXED, 5000, "iges"],
    ["tori", ["torus"], 5000, "step"],
  ]) {
    const expected = Array.from({ length: count }, (_, k) => kinds[k % kinds.length]);
    const file = join(folder, `${name}-${count}.${format}`);
    writeFileSync(file, fileOf(expected, format));
    if (timeInspect(file, 1).join() !== expected.join()) throw new Error("a face got the wrong kind");
  }
  await interrupt(join(folder, "tori-5000.step"));
} finally {
  rmSync(folder, { recursive: true });
}
