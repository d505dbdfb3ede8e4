#!/usr/bin/env node
import { writeSync } from "node:fs";
import { version } from "../../package.json";

/** Scripts ask for the version often, and it needs none of the library. A failure is left to the usual way. */
function printedVersion(): boolean {
  try {
    return /^(--version|-V)$/.test(process.argv.slice(2).join(" ")) && writeSync(1, `${version}\n`) > 0;
  } catch {
    return false;
  }
}

if (!printedVersion()) await import("./run.js");
