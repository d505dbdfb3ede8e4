/** Runs the command line, and turns a failure into one line and a status. */
import { fstatSync, writeFileSync } from "node:fs";
import { CommanderError } from "commander";
import { PatchboundError } from "../index.js";
import { badInput, causeOf } from "./files.js";
import { createProgram } from "./program.js";

const STATUS = { missed: 1, badInput: 2, noBackend: 3, interrupted: 130 };

function statusOf(error: unknown): number {
  if (error instanceof CommanderError) return error.exitCode === 0 ? 0 : STATUS.badInput;
  if (error instanceof Error && error.name === "AbortError") return STATUS.interrupted;
  if (!(error instanceof PatchboundError)) throw error;
  process.stderr.write(`patchbound: ${error.message.replace(/\p{Cc}+/gu, " ")}\n`);
  return error.code === "backend-unavailable"
    ? STATUS.noBackend
    : error.code === "no-quadric"
      ? STATUS.missed
      : STATUS.badInput;
}

// Node's own stream for a file takes a short write, as on a disk that fills, for a whole one.
if (fstatSync(process.stdout.fd).isFile())
  process.stdout._write = (chunk: Buffer, _, done) => {
    try {
      writeFileSync(process.stdout.fd, chunk);
    } catch (error) {
      return done(error as Error);
    }
    done();
  };

process.stdout.on("error", (error: NodeJS.ErrnoException) => {
  // A reader such as `head` may stop early, which is no failure.
  if (error.code === "EPIPE") return;
  const cause = error.code === "EBADF" ? "it is closed to writing" : causeOf(error);
  process.exit(statusOf(badInput(`cannot write to standard output: ${cause}`)));
});
// There is nowhere to report this, and it must not change the status.
process.stderr.on("error", () => {});

try {
  await createProgram().parseAsync();
} catch (error) {
  process.exitCode = statusOf(error);
}
