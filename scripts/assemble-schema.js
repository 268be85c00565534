// Joins the parts in schema/ into schema.graphql, the one file that clients and the server read.
// An interface's fields are written once, and copied here into each type that implements it.
import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { assertValidSchema, buildASTSchema, Kind, parse, printSchema, Source } from "graphql";

const HEADER = "# Graunt's API. `npm run build` assembles this file from the parts in schema/; edit those.\n\n";

const definitions = readdirSync("schema")
  .toSorted()
  .flatMap((name) => parse(new Source(readFileSync(`schema/${name}`, "utf8"), name)).definitions);

function fieldsOf(name) {
  return definitions.filter((definition) => definition.name.value === name).flatMap(({ fields }) => fields);
}

function withInheritedFields(definition) {
  if (definition.kind !== Kind.OBJECT_TYPE_DEFINITION) return definition;
  const inherited = definition.interfaces.flatMap(({ name }) => fieldsOf(name.value));
  return { ...definition, fields: [...inherited, ...definition.fields] };
}

const schema = buildASTSchema({ kind: Kind.DOCUMENT, definitions: definitions.map(withInheritedFields) });
assertValidSchema(schema);
writeFileSync("schema.graphql", `${HEADER}${printSchema(schema)}\n`);
