import { spawnSync } from "node:child_process";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { afterAll } from "vitest";

export const folder = mkdtempSync(join(tmpdir(), "patchbound-"));
// Windows holds a folder for a moment after a process that ran in it has ended.
afterAll(() => rmSync(folder, { recursive: true, maxRetries: 5 }));

export const run = (line, options) =>
  spawnSync(process.execPath, [resolve("dist/lib/cli.js"), ...line.split(" ")], {
    cwd: folder,
    encoding: "utf8",
    ...options,
  });
export const json = (line, options) => JSON.parse(run(`${line} --json`, options).stdout);
