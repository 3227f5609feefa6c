// Builds aic_widgets/static from browser/. The result is committed, so that installing from git needs no Node.
// With --check it writes nothing, and fails if the committed files are out of date.

import { readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { build } from "esbuild";

const checking = process.argv.includes("--check");
const banner = "/* Built from widgets/browser by `npm run build`. */";
const { outputFiles } = await build({
  absWorkingDir: fileURLToPath(new URL(".", import.meta.url)),
  entryPoints: [
    { in: "browser/workbench/main.js", out: "widget" },
    { in: "browser/styles/main.css", out: "widget" },
  ],
  outdir: "aic_widgets/static",
  bundle: true,
  format: "esm",
  minify: true,
  banner: { js: banner, css: banner },
  write: !checking,
});

for (const { path, text } of checking ? outputFiles : []) {
  if (readFileSync(path, "utf8") !== text) {
    console.error(`${path} is out of date. Run: npm run build`);
    process.exitCode = 1;
  }
}
