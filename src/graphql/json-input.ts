import { assertInputType, coerceInputValue } from "graphql";
import { invalid } from "../common/problem.js";
import type { ForecastSpec } from "../demography/forecast/index.js";
import type { Pension, ProjectionSpec } from "../demography/people/index.js";
import type { IndicatorSpec } from "../services/areas/indicators.js";
import type { ImportRequest } from "../services/imports/create.js";
import type { TableOptions } from "../services/mortality/source.js";
import { getSchema } from "./schema.js";

/** The schema's input types that also come as JSON: by upload, in an export's address or from the command line. */
export interface JsonInputs {
  readonly ImportInput: ImportRequest;
  readonly ForecastSpec: ForecastSpec;
  readonly Indicator: IndicatorSpec;
  readonly ProjectionSpec: ProjectionSpec;
  readonly PensionTerms: Pension;
  readonly LifeTableOptions: TableOptions;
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
