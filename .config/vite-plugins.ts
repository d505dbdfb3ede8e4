import { chmodSync } from "node:fs";
import { build, runnerImport, type Plugin, type Rolldown } from "vite";
import wabt from "wabt";
import { noteBundled } from "./notices.ts";

function importSuffix(
  suffix: string,
  produce: (path: string, watch: (file: string) => void) => Promise<string>,
): Plugin {
  return {
    name: `patchbound${suffix}`,
    enforce: "pre",
    async load(id) {
      if (!id.endsWith(suffix)) return undefined;
      const text = await produce(id.slice(0, -suffix.length), (file) => this.addWatchFile(file));
      return `export default ${JSON.stringify(text)};`;
    },
  };
}

/** `module?assembled` is the WebAssembly, in base 64, of the text that the module exports. */
const assembled = (): Plugin =>
  importSuffix("?assembled", async (path, watch) => {
    const { module, dependencies } = await runnerImport<{ default: string }>(path, { configFile: false });
    [path, ...dependencies].forEach(watch);
    const program = (await wabt()).parseWat(path, module.default);
    program.validate();
    return Buffer.from(program.toBinary({}).buffer).toString("base64");
  });

/** `module?script` is the module and its imports as the text of one script, for a worker to run. */
const script = (): Plugin =>
  importSuffix("?script", async (entry, watch) => {
    const [{ output }] = (await build({
      configFile: false,
      logLevel: "error",
      plugins: [assembled(), noteBundled()],
      build: { write: false, lib: { entry, formats: ["iife"], name: "worker" } },
    })) as Rolldown.RolldownOutput[];
    output[0].moduleIds.filter((id) => !id.includes("?") && !id.startsWith("\0")).forEach(watch);
    return output[0].code;
  });

export const embedPlugins = (): Plugin[] => [assembled(), script(), noteBundled()];

/** npm sets a command's run bit only when it first links it, and a rebuild writes the file anew. */
export const executable = (file: string): Plugin => ({
  name: "patchbound-executable",
  writeBundle: () => chmodSync(file, 0o755),
});
