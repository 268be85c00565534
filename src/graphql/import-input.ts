import { assertInputType, coerceInputValue, type GraphQLInputType } from "graphql";
import { invalid } from "../demography/problem.js";
import type { ImportRequest } from "../services/imports/create.js";
import { buildSchema } from "./schema.js";

let inputType: GraphQLInputType | undefined;

export function parseJson(text: string, what: string): unknown {
  try {
    return JSON.parse(text, (_, value: unknown) => value ?? undefined);
  } catch {
    throw invalid(`${what} is not JSON.`);
  }
}

/** Holds options that come by upload or from the command line to the schema's `ImportInput`. */
export function checkImportInput(input: unknown): ImportRequest {
  inputType ??= assertInputType(buildSchema().getType("ImportInput"));
  return coerceInputValue(input, inputType, (path, _, error) => {
    throw invalid(`${["input", ...path].join(".")}: ${error.message}`, ...path.map(String));
  }) as ImportRequest;
}
