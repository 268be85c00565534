// Brings a checkout to a runnable state, doing only the steps whose inputs changed.
// Plain JavaScript without dependencies, because it runs before anything is installed.
import { execSync, spawnSync } from "node:child_process";
import { createHash } from "node:crypto";
import { existsSync, mkdirSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

process.chdir(fileURLToPath(new URL("..", import.meta.url)));

const STAMPS = "node_modules/.cache/graunt";
const LOCK = "package-lock.json";

function filesUnder(path) {
  if (!existsSync(path)) return [];
  if (!statSync(path).isDirectory()) return [path];
  return readdirSync(path)
    .toSorted()
    .flatMap((name) => filesUnder(join(path, name)));
}

function step(name, { inputs, outputs }, run) {
  const hash = createHash("sha256");
  for (const file of inputs.flatMap(filesUnder)) hash.update(file).update(readFileSync(file));
  const digest = hash.digest("hex");
  const stamp = join(STAMPS, name.replaceAll(" ", "-"));
  if ([stamp, ...outputs].every(existsSync) && readFileSync(stamp, "utf8") === digest) return;

  console.error(`${name}...`);
  run();
  mkdirSync(STAMPS, { recursive: true });
  writeFileSync(stamp, digest);
}

/** Quiet unless it fails. */
function node(args, env = {}) {
  const { status, stdout, stderr } = spawnSync(process.execPath, args, {
    encoding: "utf8",
    env: { ...process.env, ...env },
  });
  if (status === 0) return;
  console.error(`${stdout}${stderr}`);
  process.exit(1);
}

const [major, minor] = process.versions.node.split(".").map(Number);
if (major < 20 || (major === 20 && minor < 19)) {
  console.error(`Graunt needs Node 20.19 or later; this is ${process.versions.node}.`);
  process.exit(1);
}

step("Installing packages", { inputs: [LOCK], outputs: ["node_modules/typescript"] }, () => {
  if (process.argv.includes("--installed")) return;
  execSync("npm ci --include=dev --ignore-scripts --no-audit --no-fund --loglevel=error", { stdio: ["ignore", 2, 2] });
});

step(
  "Generating the database client",
  { inputs: [LOCK, "prisma/schema.prisma", "prisma/models"], outputs: ["src/store/generated"] },
  () =>
    // `generate` never runs the native engine, but downloads it unless this names an executable.
    node(["node_modules/prisma/build/index.js", "generate", "--no-hints"], {
      CHECKPOINT_DISABLE: "1",
      PRISMA_SCHEMA_ENGINE_BINARY: process.execPath,
    }),
);

step(
  "Generating the schema and its types",
  {
    inputs: [LOCK, "schema", "src/graphql/parents.ts", "src/web/workbench", "scripts/assemble-schema.js", "codegen.js"],
    outputs: ["schema.graphql", "src/graphql/generated", "src/web/generated"],
  },
  () => {
    node(["scripts/assemble-schema.js"]);
    node(["node_modules/@graphql-codegen/cli/esm/bin.js", "--errors-only", "--config", "codegen.js"]);
  },
);

step("Compiling", { inputs: [LOCK, "src", "tsconfig.json"], outputs: ["dist/cli/main.js"] }, () => {
  // The compiler leaves the output of a file that has moved.
  for (const name of existsSync("dist") ? readdirSync("dist") : []) {
    if (name !== "web") rmSync(join("dist", name), { recursive: true });
  }
  node(["node_modules/typescript/bin/tsc"]);
});

const CODE_PAGES = "scripts/write-code-pages.js";

// The Docker image is built without the docs.
if (existsSync("docs")) {
  step(
    "Writing the pages of codes",
    { inputs: [CODE_PAGES, "src/common"], outputs: ["docs/errors.md", "docs/warnings.md"] },
    () => node([CODE_PAGES]),
  );
}

const BUNDLER = "scripts/bundle-web.js";

step(
  "Bundling the workbench",
  {
    inputs: [LOCK, BUNDLER, "src/web/workbench", "src/web/generated", "src/web/stored-key.ts", "src/common"],
    outputs: ["dist/web/workbench"],
  },
  () => node([BUNDLER, "workbench"]),
);

step(
  "Bundling GraphiQL",
  {
    inputs: [LOCK, BUNDLER, "src/web/graphiql", "src/web/stored-key.ts", "examples/operations"],
    outputs: ["dist/web/graphiql"],
  },
  () => node([BUNDLER, "graphiql"]),
);
