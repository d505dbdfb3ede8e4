// Starts programs without a shell. On Windows, npm and all of node_modules/.bin are batch files, which need one.
import { spawnSync } from "node:child_process";
import { existsSync, mkdtempSync, readFileSync, realpathSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { delimiter, dirname, join } from "node:path";

/** The script behind a command of an installed package, for `process.execPath` to run. */
export function scriptOf(name, command = name) {
  const folder = join(import.meta.dirname, "../../node_modules", name);
  const { bin } = JSON.parse(readFileSync(join(folder, "package.json"), "utf8"));
  return join(folder, typeof bin === "string" ? bin : bin[command]);
}

/** The script behind npm: the one that started this process, or else one beside Node or on the PATH. */
export function npmScript() {
  const folders = [dirname(process.execPath), ...(process.env.PATH ?? "").split(delimiter)];
  const script = [
    join(process.env.npm_execpath ?? "", "../npm-cli.js"),
    ...folders.flatMap((folder) => [join(folder, "node_modules/npm/bin/npm-cli.js"), join(folder, "npm")]),
  ]
    .filter(existsSync)
    .map((path) => realpathSync(path))
    .find((path) => path.endsWith("npm-cli.js"));
  if (!script) throw new Error("npm was not found; start this with npm");
  return script;
}

/** What a program prints. A failure throws with both streams, since compilers differ in which they use. */
export function runIn(cwd, command, ...args) {
  const { error, status, stdout, stderr } = spawnSync(command, args, { cwd, encoding: "utf8" });
  if (error) throw error;
  if (status !== 0) throw new Error(`${[command, ...args].join(" ")} failed:\n${stdout}${stderr}`);
  return stdout;
}

/**
 * A function that writes a text to the file `source` of a new folder, and there calls `use(name, run)`. The name is the
 * first that works on `sample`, and without one there is no function. Being on the PATH is not enough: Windows has a
 * stub for python3, macOS has one for cc, and rustc may lack its linker.
 */
export function findTool(names, sample, use) {
  const toolOf = (name) => (text) => {
    const folder = mkdtempSync(join(tmpdir(), "patchbound-"));
    try {
      writeFileSync(join(folder, "source"), text);
      return use(name, (command, ...args) =>
        runIn(folder, command.startsWith("./") ? join(folder, command) : command, ...args),
      );
    } finally {
      rmSync(folder, { recursive: true, maxRetries: 5 });
    }
  };
  return names.map(toolOf).find((tool) => {
    try {
      tool(sample);
      return true;
    } catch {
      return false;
    }
  });
}
