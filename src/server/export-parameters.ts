import { assertInputType, coerceInputValue, type GraphQLSchema } from "graphql";
import { z } from "zod";
import type { ForecastRequest } from "../demography/forecast/spec.js";
import { quote } from "../demography/names.js";
import { invalid } from "../demography/problem.js";
import { SEXES } from "../demography/sex.js";
import { buildSchema } from "../graphql/schema.js";
import type { TableOptions } from "../services/mortality.js";

const whole = z
  .string()
  .regex(/^\d{1,9}$/, "expected a whole number")
  .transform(Number);
const sex = z.string().toUpperCase().pipe(z.enum(SEXES));
const subject = {
  sex,
  scenario: z.string().optional(),
  version: whole.optional(),
  population: z.string().optional(),
  revision: whole.optional(),
  forecast: graphqlInput<ForecastRequest>("ForecastSpec").optional(),
  options: graphqlInput<TableOptions>("LifeTableOptions").optional(),
};
const series = {
  age: whole.default(0),
  from: whole.optional(),
  to: whole.optional(),
  level: z.coerce.number().default(0.95),
};

export const LIFE_TABLE = z.strictObject({ ...subject, year: whole });
export const FORECAST = z.strictObject({ ...subject, ...series });
export const COMPARISON = z
  .strictObject({
    sex,
    ...series,
    scenario: repeated(z.string()),
    version: repeated(z.literal("").or(whole)).optional(),
  })
  .refine(({ scenario, version }) => !version || version.length === scenario.length, {
    path: ["version"],
    error: "give one for each scenario, or none; an empty one means the newest",
  })
  .transform(({ scenario, version, ...rest }) => ({
    ...rest,
    keys: scenario.map((name, i) => ({ name, version: version?.[i] === "" ? undefined : version?.[i] })),
  }));

export function readParameters<T>(shape: z.ZodType<T>, query: unknown): T {
  const { success, data, error } = shape.safeParse(query, {
    error: (issue) => (issue.input === undefined ? "it is missing" : undefined),
  });
  if (success) return data;
  const [issue] = error.issues;
  if (issue.code === "unrecognized_keys") throw invalid(`This export has no parameter ${quote(issue.keys[0])}.`);
  throw invalid(`The parameter ${String(issue.path[0])} is wrong: ${issue.message}`, String(issue.path[0]));
}

function repeated<T>(item: z.ZodType<T>): z.ZodType<T[]> {
  return z.preprocess((value) => (typeof value === "string" ? [value] : value), z.array(item));
}

let schema: GraphQLSchema | undefined;

/** JSON text that is checked as the API checks a variable of that type. */
function graphqlInput<T>(typeName: string): z.ZodType<T> {
  return z.string().transform((text, context) => {
    schema ??= buildSchema();
    try {
      const value: unknown = JSON.parse(text, (_, each: unknown) => each ?? undefined);
      return coerceInputValue(value, assertInputType(schema.getType(typeName))) as T;
    } catch (error) {
      context.addIssue(`expected a ${typeName} as JSON. ${(error as Error).message}`);
      return z.NEVER;
    }
  });
}
