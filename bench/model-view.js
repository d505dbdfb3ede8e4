// `npm run bench:model -- [FILE]`: how the page answers with a large model open, by default one of 5,000 mixed faces.
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { preview } from "vite";
import { launchBrowser } from "../tests/support/browser.js";
import { fileOf, MIXED } from "./faces.js";

const folder = mkdtempSync(join(tmpdir(), "patchbound-"));
const [file = join(folder, "mixed.step")] = process.argv.slice(2);
if (file.startsWith(folder))
  writeFileSync(
    file,
    fileOf(
      Array.from({ length: 5000 }, (_, k) => MIXED[k % MIXED.length]),
      "step",
    ),
  );
const server = await preview({ preview: { port: 0 }, logLevel: "silent" });
const browser = await launchBrowser({ webgpu: false });
try {
  const page = await browser.newPage();
  await page.setViewport({ width: 1440, height: 900 });
  await page.goto(`${server.resolvedUrls.local[0]}?view=file`);
  await page.evaluate(() => {
    globalThis.pauses = [];
    new PerformanceObserver((list) =>
      globalThis.pauses.push(...list.getEntries().map(({ duration }) => duration)),
    ).observe({ type: "longtask" });
  });
  /** Until the selector matches and the next frames are drawn. */
  const time = async (name, action, selector = "body") => {
    const started = performance.now();
    await action();
    await page.waitForSelector(selector, { timeout: 600_000 });
    const longest = await page.evaluate(async () => {
      for (let frame = 0; frame < 2; frame++) await new Promise(requestAnimationFrame);
      return Math.max(0, ...globalThis.pauses.splice(0));
    });
    console.log(
      `${name}: ${((performance.now() - started) / 1000).toFixed(2)} s; longest pause ${longest ? longest.toFixed(0) : "under 50"} ms`,
    );
  };
  await time(
    "the model is shown",
    async () => (await page.$("input[type=file]")).uploadFile(file),
    ".overview canvas[width]",
  );
  await time("its parts are certified", () => {}, ".parts td");
  await time("it is found to be no one shape", () =>
    page.waitForSelector("[data-testid=running]", { hidden: true, timeout: 600_000 }),
  );
  await time("sort", () => page.click(".parts th:nth-child(2) button"));
  await time("scroll", () => page.$eval(".parts", (box) => (box.scrollTop = box.scrollHeight / 2)));
  await time("recolour", () => page.select("#field-color", "deviation"));
  await time("orbit one step", () =>
    page.focus(".overview canvas").then(() => page.keyboard.press("ArrowLeft")),
  );
  await time(
    "select, to its error field",
    () => page.focus(".parts table").then(() => page.keyboard.press("End")),
    "[data-testid=certified-error]",
  );
} finally {
  await browser.close();
  await server.close();
  rmSync(folder, { recursive: true });
}
