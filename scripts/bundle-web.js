// Bundles one of the two pages into dist/web: `node scripts/bundle-web.js workbench`, or `graphiql`.
import { readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { basename } from "node:path";
import { promisify } from "node:util";
import { brotliCompress, constants, gzip } from "node:zlib";
import { build } from "esbuild";

const OPERATIONS = "examples/operations";
/** Brotli's highest quality saves a tenth more, and takes fifty times as long. */
const BROTLI = { params: { [constants.BROTLI_PARAM_QUALITY]: 5 } };

const examples = readdirSync(OPERATIONS)
  .toSorted()
  .map((name) => readFileSync(`${OPERATIONS}/${name}`, "utf8"));

const PAGES = {
  workbench: {
    entryPoints: ["src/web/workbench/main.tsx"],
    entryNames: "[name]-[hash]",
    // Each view is fetched when it is first opened.
    splitting: true,
  },
  graphiql: {
    entryPoints: {
      main: "src/web/graphiql/main.tsx",
      "json.worker": "monaco-editor/languages/features/json/json.worker.js",
      "graphql.worker": "monaco-graphql/esm/graphql.worker.js",
      "editor.worker": "monaco-editor/editor/editor.worker.js",
    },
    define: { EXAMPLE_OPERATIONS: JSON.stringify(examples) },
  },
};

async function precompress(file) {
  const bytes = readFileSync(file);
  const [br, gz] = await Promise.all([promisify(brotliCompress)(bytes, BROTLI), promisify(gzip)(bytes)]);
  writeFileSync(`${file}.br`, br);
  writeFileSync(`${file}.gz`, gz);
}

const page = process.argv[2];
const outdir = `dist/web/${page}`;

rmSync(outdir, { recursive: true, force: true });
const { metafile } = await build({
  ...PAGES[page],
  loader: { ".ttf": "file", ".woff2": "file" },
  bundle: true,
  minify: true,
  format: "esm",
  outdir,
  metafile: true,
  logLevel: "error",
});

const code = Object.keys(metafile.outputs).filter((file) => /\.(js|css)$/.test(file));
await Promise.all(code.map(precompress));

const builtName = (_, ending) =>
  code.map((file) => basename(file)).find((name) => name.startsWith("main") && name.endsWith(ending));
const html = readFileSync(`src/web/${page}/index.html`, "utf8").replaceAll(/main(\.js|\.css)/g, builtName);
writeFileSync(`${outdir}/index.html`, html);
