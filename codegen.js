import { readFileSync } from "node:fs";

// The type `FooParent` in parents.ts stands behind the schema's type `Foo`.
const mappers = Object.fromEntries(
  [...readFileSync("src/graphql/parents.ts", "utf8").matchAll(/^export (?:type|interface) (\w+)Parent\b/gm)].map(
    ([, type]) => [type, `../parents.js#${type}Parent`],
  ),
);

export default {
  schema: "schema.graphql",
  generates: {
    "src/graphql/generated/resolvers.ts": {
      plugins: ["typescript", "typescript-resolvers"],
      config: {
        mappers,
        contextType: "../../services/context/scope.js#Scope",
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
