export default {
  schema: `${process.env.GRAUNT_URL ?? "http://127.0.0.1:4000"}/graphql`,
  documents: "main.ts",
  generates: {
    "generated/": { preset: "client", config: { useTypeImports: true }, presetConfig: { fragmentMasking: false } },
  },
  emitLegacyCommonJSImports: false,
};
