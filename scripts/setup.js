// Brings a checkout to a runnable state, doing only the steps whose inputs changed, side by side where they can be.
// Plain JavaScript without dependencies, because it runs before anything is installed.
// `--without-tools` leaves out what only tests and linters need. `--installed` is for when npm has just installed.
import { execFile, execSync } from "node:child_process";
import { createHash } from "node:crypto";
import { existsSync, mkdirSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { promisify } from "node:util";

process.chdir(fileURLToPath(new URL("..", import.meta.url)));

const STAMPS = "node_modules/.cache/graunt";
const LOCK = "package-lock.json";
const TYPES = "scripts/generate-types.js";
const BUNDLER = "scripts/bundle-web.js";
const CODE_PAGES = "scripts/write-code-pages.js";

function filesUnder(path) {
  if (!existsSync(path)) return [];
  if (!statSync(path).isDirectory()) return [path];
  return readdirSync(path)
    .toSorted()
    .flatMap((name) => filesUnder(join(path, name)));
}

async function step(name, { inputs, outputs }, run) {
  const hash = createHash("sha256");
  for (const file of inputs.flatMap(filesUnder)) hash.update(file).update(readFileSync(file));
  const digest = hash.digest("hex");
  const stamp = join(STAMPS, name.replaceAll(" ", "-"));
  if ([stamp, ...outputs].every(existsSync) && readFileSync(stamp, "utf8") === digest) return;

  console.error(`${name}...`);
  rmSync(stamp, { force: true });
  await run();
  mkdirSync(STAMPS, { recursive: true });
  writeFileSync(stamp, digest);
}

/** Quiet unless it fails. */
async function node(args, env = {}) {
  const options = { env: { ...process.env, ...env }, maxBuffer: Infinity };
  await promisify(execFile)(process.execPath, args, options).catch(({ stdout, stderr }) => {
    throw new Error(`${stdout}${stderr}`);
  });
}

function npm(command) {
  const flags = "--include=dev --ignore-scripts --prefer-offline --no-audit --no-fund --loglevel=error";
  execSync(`npm ${command} ${flags}`, { stdio: ["ignore", 2, 2] });
}

async function install() {
  const hasTools = () => existsSync("node_modules/vitest");
  const needsTools = hasTools() || !process.argv.includes("--without-tools");
  await step("Installing packages", { inputs: [LOCK], outputs: ["node_modules/typescript"] }, () => {
    if (!process.argv.includes("--installed")) npm(needsTools ? "ci" : "ci --workspaces=false");
  });
  if (!needsTools || hasTools()) return;
  console.error("Installing the tools for tests...");
  npm("install --no-save");
}

const generateClient = () =>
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

const assembleSchema = () =>
  step(
    "Assembling the schema",
    { inputs: [LOCK, "schema", "scripts/assemble-schema.js"], outputs: ["schema.graphql"] },
    () => node(["scripts/assemble-schema.js"]),
  );

async function buildServer(client) {
  const types = step(
    "Generating the types of the resolvers",
    { inputs: [LOCK, TYPES, "schema.graphql", "src/graphql/parents.ts"], outputs: ["src/graphql/generated"] },
    () => node([TYPES, "resolvers"]),
  );
  await Promise.all([client, types]);

  const sources = readdirSync("src").flatMap((name) => (name === "web" ? [] : `src/${name}`));
  await step("Compiling", { inputs: [LOCK, ...sources, "tsconfig.json"], outputs: ["dist/cli/main.js"] }, () => {
    // The compiler leaves the output of a file that has moved.
    for (const name of existsSync("dist") ? readdirSync("dist") : []) {
      if (name !== "web") rmSync(join("dist", name), { recursive: true });
    }
    return node(["node_modules/typescript/bin/tsc"]);
  });

  // The Docker image is built without the docs.
  if (!existsSync("docs")) return;
  await step(
    "Writing the pages of codes",
    { inputs: [CODE_PAGES, "src/common"], outputs: ["docs/errors.md", "docs/warnings.md"] },
    () => node([CODE_PAGES]),
  );
}

const buildWorkbench = () =>
  step(
    "Bundling the workbench",
    {
      inputs: [LOCK, TYPES, BUNDLER, "schema.graphql", "src/web/workbench", "src/web/stored-key.ts", "src/common"],
      outputs: ["src/web/generated", "dist/web/workbench"],
    },
    async () => {
      await node([TYPES, "workbench"]);
      await node([BUNDLER, "workbench"]);
    },
  );

const buildGraphiql = () =>
  step(
    "Bundling GraphiQL",
    {
      inputs: [LOCK, BUNDLER, "src/web/graphiql", "src/web/stored-key.ts", "examples/operations"],
      outputs: ["dist/web/graphiql"],
    },
    () => node([BUNDLER, "graphiql"]),
  );

/** The versions of `engines` in package.json, which npm only warns of. */
function checkNode() {
  const [major, minor] = process.versions.node.split(".").map(Number);
  if (major >= 24 || (major === 22 && minor >= 13) || (major === 20 && minor >= 19)) return;
  throw new Error(`Graunt needs Node 20.19, 22.13 or a later release of those, or 24 on; this is ${process.version}.`);
}

try {
  checkNode();
  await install();
  const [client, schema] = [generateClient(), assembleSchema()];
  await Promise.all([client, buildGraphiql(), schema.then(() => buildServer(client)), schema.then(buildWorkbench)]);
} catch (error) {
  console.error(error.message);
  process.exitCode = 1;
}
