// Bundles the styles, scripts, fonts and icons into ../dist, which Go embeds.
import { build, type Plugin } from "esbuild";
import { copyFileSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";

const dist = "../dist";
const target = ["chrome125", "firefox128", "safari18"];
const read = (path: string): string => readFileSync(path, "utf8");

function iconSprite(): string {
  const folder = "node_modules/heroicons/24/outline";
  const symbols = readdirSync(folder)
    .filter((file) => file.endsWith(".svg"))
    .sort()
    .map((file) => {
      // The class tg-icon sets the stroke, once for all icons.
      const shapes = read(`${folder}/${file}`).replace(/<\/?svg[^>]*>| stroke-line(cap|join)="round"|\n\s*/g, "");
      return `<symbol id="${file.replace(".svg", "")}" viewBox="0 0 24 24">${shapes}</symbol>`;
    });
  return `<svg xmlns="http://www.w3.org/2000/svg">\n${symbols.join("\n")}\n</svg>\n`;
}

// licences gathers the licence of every package that is not only a build tool.
function licences(): string {
  const lock: { packages: Record<string, { dev?: boolean; version: string; license?: string }> } = JSON.parse(read("package-lock.json"));
  return Object.entries(lock.packages)
    .filter(([path, details]) => path !== "" && !details.dev)
    .map(([path, details]) => {
      const file = readdirSync(path).find((name) => /^licen[cs]e/i.test(name));
      const text = file ? read(`${path}/${file}`).replaceAll("\r\n", "\n").trim() : `Licence: ${details.license}`;
      return `==== ${path.replace("node_modules/", "")} ${details.version} ====\n\n${text}\n`;
    })
    .join("\n");
}

// folderImports lets a style sheet import a folder's files with "./folder/*".
const folderImports: Plugin = {
  name: "folder-imports",
  setup(bundler) {
    bundler.onResolve({ filter: /\/\*$/ }, ({ resolveDir, path }) => ({ path: `${resolveDir}/${path.slice(0, -2)}`, namespace: "folder" }));
    bundler.onLoad({ filter: /./, namespace: "folder" }, ({ path }) => ({
      contents: readdirSync(path).sort().map((file) => `@import "./${file}";`).join("\n"),
      loader: "css",
      resolveDir: path,
    }));
  },
};

rmSync(dist, { recursive: true, force: true });
await build({
  entryPoints: ["scripts/panel.ts", "css/panel.css"],
  plugins: [folderImports],
  outdir: dist,
  entryNames: "[name]",
  chunkNames: "[name]-[hash]",
  assetNames: "[name]",
  loader: { ".woff2": "file" },
  bundle: true,
  splitting: true,
  minify: true,
  format: "esm",
  target,
});
// The worker shares no chunk with the page, which would cost each page a request.
await build({ entryPoints: ["scripts/stream.ts"], outdir: dist, bundle: true, minify: true, format: "esm", target });
writeFileSync(`${dist}/icons.svg`, iconSprite());
writeFileSync(`${dist}/licences.txt`, licences());
copyFileSync("favicon.svg", `${dist}/favicon.svg`);

// The demo's own styles and scripts, one folder for each area.
const shop = "../../examples/shop";
rmSync(`${shop}/dist`, { recursive: true, force: true });
await build({
  entryPoints: readdirSync(`${shop}/assets`).map((file) => `${shop}/assets/${file}`),
  outdir: `${shop}/dist`,
  entryNames: "[name]/[name]",
  bundle: true,
  minify: true,
  format: "esm",
  target,
});
