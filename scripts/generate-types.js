// Generates TypeScript types from schema.graphql: `node scripts/generate-types.js resolvers`, `workbench` or `example`.
// It calls GraphQL Code Generator's core, because its command brings over 200 packages for loading remote schemas.
import { mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { dirname } from "node:path";
import { codegen } from "@graphql-codegen/core";
import { buildASTSchema, lexicographicSortSchema, parse } from "graphql";

const WORKBENCH = "src/web/workbench";
const EXAMPLE = "examples/clients/apollo";
const COMMON = { enumsAsTypes: true, skipTypename: true, useTypeImports: true };

const schema = parse(readFileSync("schema.graphql", "utf8"));
const shared = { schema, schemaAst: lexicographicSortSchema(buildASTSchema(schema)), pluginContext: {} };

async function resolverFiles() {
  // The type `FooParent` in parents.ts stands behind the schema's type `Foo`.
  const parents = readFileSync("src/graphql/parents.ts", "utf8").matchAll(/^export (?:type|interface) (\w+)Parent\b/gm);
  const file = {
    ...shared,
    filename: "src/graphql/generated/resolvers.ts",
    documents: [],
    plugins: [{ typescript: {} }, { resolvers: {} }],
    pluginMap: {
      typescript: await import("@graphql-codegen/typescript"),
      resolvers: await import("@graphql-codegen/typescript-resolvers"),
    },
    config: {
      ...COMMON,
      mappers: Object.fromEntries([...parents].map(([, type]) => [type, `../parents.js#${type}Parent`])),
      contextType: "../../services/context/scope.js#Scope",
      scalars: { DateTime: "Date", ID: { input: "string", output: "string | number" } },
      // Arguments reach resolvers without their nulls: see src/graphql/schema.ts.
      inputMaybeValue: "T | undefined",
      maybeValue: "T | null | undefined",
      namingConvention: "keep",
      immutableTypes: true,
      addInterfaceFieldResolverTypes: true,
      optionalResolveType: true,
    },
  };
  return [file];
}

/** The types of the operations in `sources`. The other options are those of Code Generator's client preset. */
async function clientFiles(sources, output, { config, presetConfig }) {
  const { preset } = await import("@graphql-codegen/client-preset");
  const { gqlPluckFromCodeStringSync: pluck } = await import("@graphql-tools/graphql-tag-pluck");
  const documents = sources
    .map((location) => ({ location, code: readFileSync(location, "utf8") }))
    .filter(({ code }) => code.includes("graphql("))
    .flatMap(({ location, code }) =>
      pluck(location, code, { skipIndent: true }).map((source) => ({
        location,
        rawSDL: source.body,
        document: parse(source),
      })),
    );
  const section = { baseOutputDir: output, documents, plugins: [], pluginMap: {}, presetConfig, config };
  return preset.buildGeneratesSection({ ...shared, ...section });
}

function workbenchFiles() {
  const names = readdirSync(WORKBENCH, { recursive: true, encoding: "utf8" }).filter((name) => /\.tsx?$/.test(name));
  const sources = names.map((name) => `${WORKBENCH}/${name}`).toSorted((a, b) => (a < b ? -1 : 1));
  return clientFiles(sources, "src/web/generated/", {
    presetConfig: { fragmentMasking: false },
    // Operations stay text, so the browser needs no GraphQL parser.
    config: { ...COMMON, documentMode: "string", scalars: { DateTime: "string", JSONObject: "unknown" } },
  });
}

/** As the example's own codegen.js asks. */
async function exampleFiles() {
  const { documents, generates, emitLegacyCommonJSImports } = (await import(`../${EXAMPLE}/codegen.js`)).default;
  const [[output, { config, presetConfig }]] = Object.entries(generates);
  const options = { presetConfig, config: { ...config, emitLegacyCommonJSImports } };
  return clientFiles([`${EXAMPLE}/${documents}`], `${EXAMPLE}/${output}`, options);
}

const TARGETS = { resolvers: resolverFiles, workbench: workbenchFiles, example: exampleFiles };
const files = await TARGETS[process.argv[2]]();
await Promise.all(
  files.map(async (file) => {
    const code = await codegen(file);
    mkdirSync(dirname(file.filename), { recursive: true });
    writeFileSync(file.filename, code);
  }),
);
