import { assertInputType, coerceInputValue } from "graphql";
import type { ForecastRequest } from "../demography/forecast/spec.js";
import { invalid } from "../demography/problem.js";
import type { ImportRequest } from "../services/imports/create.js";
import type { TableOptions } from "../services/mortality.js";
import { getSchema } from "./schema.js";

/** The schema's input types that also come as JSON: by upload, in an export's address or from the command line. */
export interface JsonInputs {
  readonly ImportInput: ImportRequest;
  readonly ForecastSpec: ForecastRequest;
  readonly LifeTableOptions: TableOptions;
}

/** As in the API, null stands for what is left out. */
export function parseJson(text: string, what: string): unknown {
  try {
    return JSON.parse(text, (_, value: unknown) => value ?? undefined);
  } catch {
    throw invalid(`${what} is not JSON.`);
  }
}

/** Checks a value as the API checks a variable of that type. Messages call it `name`. */
export function checkInput<Type extends keyof JsonInputs>(type: Type, value: unknown, name: string): JsonInputs[Type] {
  return coerceInputValue(value ?? {}, assertInputType(getSchema().getType(type)), (path, _, error) => {
    throw invalid(`${[name, ...path].join(".")}: ${error.message}`, ...path.map(String));
  }) as JsonInputs[Type];
}

export function checkImportInput(value: unknown): ImportRequest {
  return checkInput("ImportInput", value, "input");
}
