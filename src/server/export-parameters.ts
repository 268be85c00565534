import { z } from "zod";
import { parseJson } from "../common/json.js";
import { quote } from "../common/names.js";
import { attempt, invalid, Problem } from "../common/problem.js";
import { MEASURES, SEXES } from "../demography/core/index.js";
import { checkInput, type JsonInputs } from "../graphql/json-input.js";

const whole = z
  .string()
  .regex(/^\d{1,9}$/, "expected a whole number.")
  .transform(Number);
const sex = z.string().toUpperCase().pipe(z.enum(SEXES, "expected female, male or total."));
const measure = z
  .string()
  .toUpperCase()
  .pipe(z.enum(MEASURES, `expected one of ${MEASURES.join(", ").toLowerCase()}.`));
const subject = {
  sex,
  scenario: z.string().optional(),
  version: whole.optional(),
  population: z.string().optional(),
  revision: whole.optional(),
  forecast: json("ForecastSpec").optional(),
  options: json("LifeTableOptions").optional(),
};
const series = {
  age: whole.default(0),
  from: whole.optional(),
  to: whole.optional(),
  level: z.coerce.number("expected a number.").default(0.95),
};

export const LIFE_TABLE = z.strictObject({ ...subject, year: whole });
export const FORECAST = z.strictObject({ ...subject, ...series });
export const SERIES = z
  .strictObject({
    population: z.string(),
    revision: whole.optional(),
    sex: sex.optional(),
    measure: measure.optional(),
    from: whole.optional(),
    to: whole.optional(),
    byCause: z.stringbool("expected true or false.").optional(),
  })
  .transform(({ population, from, to, ...rest }) => ({ ...rest, code: population, years: { from, to } }));
const { options: _, ...whose } = subject;

export const PROJECTION = z.strictObject({
  ...whose,
  spec: json("ProjectionSpec").optional(),
  pension: json("PensionTerms").optional(),
  level: series.level,
});

export const EXCESS_DEATHS = z.strictObject({
  population: z.string(),
  revision: subject.revision,
  sex,
  from: whole,
  to: series.to,
  level: series.level,
});

export const POPULATIONS = z
  .strictObject({
    population: repeated(z.string()).optional(),
    parent: z.string().optional(),
    populationLevel: z.string().optional(),
    sex: repeated(sex).default([...SEXES]),
    measure: json("Indicator").optional(),
    options: subject.options,
    from: series.from,
    to: series.to,
    level: series.level,
  })
  .transform(({ population, populationLevel, sex: sexes, from, to, level, ...rest }) => ({
    ...rest,
    codes: population,
    level: populationLevel,
    sexes,
    years: { from, to },
    intervalLevel: level,
  }));

export const COMPARISON = z
  .strictObject({
    sex,
    ...series,
    scenario: repeated(z.string()),
    version: repeated(z.literal("").or(whole)).optional(),
  })
  .refine(({ scenario, version }) => !version || version.length === scenario.length, {
    path: ["version"],
    error: "give one for each scenario, or none; an empty one means the newest.",
  })
  .transform(({ scenario, version, ...rest }) => ({
    ...rest,
    keys: scenario.map((name, i) => ({ name, version: version?.[i] === "" ? undefined : version?.[i] })),
  }));

export function readParameters<T>(shape: z.ZodType<T>, query: unknown): T {
  const { success, data, error } = shape.safeParse(query, {
    error: ({ input }) => (input === undefined ? "it is missing." : "it is given more than once."),
  });
  if (success) return data;
  const [issue] = error.issues;
  if (issue.code === "unrecognized_keys") throw invalid(`This export has no parameter ${quote(issue.keys[0])}.`);
  throw invalid(`The parameter ${String(issue.path[0])} is wrong: ${issue.message}`, String(issue.path[0]));
}

function repeated<T>(item: z.ZodType<T>): z.ZodType<T[]> {
  return z.preprocess((value) => (typeof value === "string" ? [value] : value), z.array(item));
}

function json<Type extends keyof JsonInputs>(type: Type): z.ZodType<JsonInputs[Type]> {
  return z.string().transform((text, context) => {
    const value = attempt(() => checkInput(type, parseJson(text, "This"), type));
    if (!(value instanceof Problem)) return value;
    context.addIssue(`expected a ${type} as JSON. ${value.message}`);
    return z.NEVER;
  });
}
