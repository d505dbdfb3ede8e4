// Vite's own list of licences leaves out workers, which are builds of their own, and its helpers.
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";
import { normalizePath, type Plugin } from "vite";

/** The folders of the packages in this build, and in those that it starts. */
const bundled = new Set<string>();

const manifestOf = (folder: string) => JSON.parse(readFileSync(join(folder, "package.json"), "utf8"));

function locate(name: string, from: string): string {
  const places = createRequire(join(from, "package.json")).resolve.paths(name) ?? [];
  const folder = places.map((place) => join(place, name)).find(existsSync);
  if (!folder) throw new Error(`${name} is bundled, but its package was not found`);
  return normalizePath(folder);
}

/** Its dependencies count too: ml-matrix and d3-array, for two, are published with theirs inside their own files. */
function add(folder: string): void {
  if (bundled.has(folder)) return;
  bundled.add(folder);
  for (const name of Object.keys(manifestOf(folder).dependencies ?? {})) add(locate(name, folder));
}

function noticeOf(folder: string): string {
  const { name, version, license } = manifestOf(folder);
  const files = readdirSync(folder).filter((file) => /^(licen[cs]e|copying|notice)/i.test(file));
  if (files.length === 0) throw new Error(`${name} is bundled, but has no licence file`);
  const texts = files.sort().map((file) =>
    // Vite's goes on to what is inside the tool, none of which is in its helpers.
    readFileSync(join(folder, file), "utf8").split("# Licenses of bundled dependencies")[0].trim(),
  );
  return [`## ${name} ${version}${license ? ` (${license})` : ""}`, ...texts].join("\n\n");
}

export const noteBundled = (): Plugin => ({
  name: "patchbound-note-bundled",
  renderChunk(_, { moduleIds }) {
    for (const id of moduleIds) {
      const helper = ["vite", "rolldown"].find((tool) => id.startsWith(`\0${tool}/`));
      const folder = /^.*\/node_modules\/(@[^/]+\/)?[^/]+/.exec(normalizePath(id.replace("\0", "")))?.[0];
      if (helper) bundled.add(locate(helper, locate("vite", import.meta.dirname)));
      else if (folder) add(folder);
    }
  },
});

/** Writes the licences of all that `noteBundled` has seen. */
export const notices = (): Plugin => ({
  name: "patchbound-notices",
  generateBundle() {
    const entries = [...new Set([...bundled].map(noticeOf))].sort();
    const source = [
      "# Third-party notices",
      "These are the packages that this build has code from, and all that they depend on.",
      ...entries,
    ];
    this.emitFile({ type: "asset", fileName: "THIRD-PARTY-NOTICES.md", source: `${source.join("\n\n")}\n` });
  },
});
