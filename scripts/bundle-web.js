import { copyFileSync, readdirSync, readFileSync, rmSync } from "node:fs";
import { build } from "esbuild";

const OUT = "dist/web/graphiql";
const OPERATIONS = "examples/operations";

const examples = readdirSync(OPERATIONS)
  .toSorted()
  .map((name) => readFileSync(`${OPERATIONS}/${name}`, "utf8"));

rmSync("dist/web", { recursive: true, force: true });
await build({
  entryPoints: {
    main: "src/web/graphiql/main.tsx",
    "json.worker": "monaco-editor/languages/features/json/json.worker.js",
    "graphql.worker": "monaco-graphql/esm/graphql.worker.js",
    "editor.worker": "monaco-editor/editor/editor.worker.js",
  },
  define: { EXAMPLE_OPERATIONS: JSON.stringify(examples) },
  loader: { ".ttf": "file" },
  bundle: true,
  minify: true,
  format: "esm",
  outdir: OUT,
  logLevel: "error",
});
copyFileSync("src/web/graphiql/index.html", `${OUT}/index.html`);
