// Builds the widget's and the exported page's bundles from browser/. They are committed, so that installing from git
// needs no Node. With --check it writes nothing, and fails if the committed files are out of date.

import { readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { build } from "esbuild";

const checking = process.argv.includes("--check");
const banner = "/* Built from widgets/browser by `npm run build`. */";
const { outputFiles } = await build({
  absWorkingDir: fileURLToPath(new URL("..", import.meta.url)),
  entryPoints: [
    { in: "widgets/browser/workbench/main.js", out: "widgets/aic_widgets/static/widget" },
    { in: "widgets/browser/styles/main.css", out: "widgets/aic_widgets/static/widget" },
    { in: "widgets/browser/page/main.js", out: "aic_graph/page/static/page" },
    { in: "widgets/browser/styles/page.css", out: "aic_graph/page/static/page" },
  ],
  outdir: ".",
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
