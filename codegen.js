import { readdirSync, readFileSync } from "node:fs";

const RESOLVERS = "src/graphql/resolvers";

// A resolver file says what stands behind the schema's type `Foo` by exporting the type `FooParent`.
const mappers = Object.fromEntries(
  readdirSync(RESOLVERS).flatMap((file) =>
    [...readFileSync(`${RESOLVERS}/${file}`, "utf8").matchAll(/^export (?:type|interface) (\w+)Parent\b/gm)].map(
      ([, type]) => [type, `../resolvers/${file.replace(/\.ts$/, ".js")}#${type}Parent`],
    ),
  ),
);

export default {
  schema: "schema.graphql",
  generates: {
    "src/graphql/generated/resolvers.ts": {
      plugins: ["typescript", "typescript-resolvers"],
      config: {
        mappers,
        contextType: "../../services/scope.js#Scope",
        scalars: { DateTime: "Date", ID: { input: "string", output: "string | number" } },
        // Arguments reach resolvers without their nulls: see src/graphql/schema.ts.
        inputMaybeValue: "T | undefined",
        maybeValue: "T | null | undefined",
        namingConvention: "keep",
        enumsAsTypes: true,
        immutableTypes: true,
        skipTypename: true,
        useTypeImports: true,
        addInterfaceFieldResolverTypes: true,
        optionalResolveType: true,
      },
    },
    "src/web/generated/": {
      preset: "client",
      documents: "src/web/workbench/**/*.{ts,tsx}",
      presetConfig: { fragmentMasking: false },
      config: {
        // Operations stay text, so the browser needs no GraphQL parser.
        documentMode: "string",
        scalars: { DateTime: "string", JSONObject: "unknown" },
        enumsAsTypes: true,
        skipTypename: true,
        useTypeImports: true,
      },
    },
  },
};
