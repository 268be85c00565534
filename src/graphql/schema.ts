import { readFileSync } from "node:fs";
import { makeExecutableSchema } from "@graphql-tools/schema";
import { defaultFieldResolver, type GraphQLField, type GraphQLSchema, isObjectType } from "graphql";
import { DateTimeResolver } from "graphql-scalars";
import { boundExecution } from "./bounded-execution.js";
import * as resolvers from "./resolvers/index.js";

let built: GraphQLSchema | undefined;

/** Built when it is first needed, which for most commands is never. */
export function getSchema(): GraphQLSchema {
  built ??= buildSchema();
  return built;
}

function buildSchema(): GraphQLSchema {
  const schema = makeExecutableSchema({
    typeDefs: readFileSync(new URL("../../schema.graphql", import.meta.url), "utf8"),
    resolvers: [{ DateTime: DateTimeResolver }, ...Object.values(resolvers)],
    inheritResolversFromInterfaces: true,
  });
  const types = Object.values(schema.getTypeMap()).filter((type) => !type.name.startsWith("__"));
  for (const type of types.filter(isObjectType)) {
    for (const field of Object.values(type.getFields())) treatNullAsOmitted(field);
  }
  boundExecution(schema);
  return schema;
}

/** Forms and typed clients send null for what they leave out, and it means the same here. */
function treatNullAsOmitted(field: GraphQLField<unknown, unknown>): void {
  if (field.args.length === 0) return;
  const resolve = field.resolve ?? defaultFieldResolver;
  field.resolve = (parent, args, context, info): unknown => resolve(parent, withoutNulls(args), context, info);
}

function withoutNulls(value: unknown): unknown {
  if (Array.isArray(value)) return value.map(withoutNulls);
  if (typeof value !== "object" || value === null || value instanceof Date) return value;
  const given = Object.entries(value).filter(([, each]) => each !== null && each !== undefined);
  return Object.fromEntries(given.map(([name, each]) => [name, withoutNulls(each)]));
}
