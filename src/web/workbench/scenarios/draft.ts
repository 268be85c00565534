import type { Adjustment, ScenarioDefinition } from "../../generated/graphql.js";
import { type Fields, isComplete, isWhole, KINDS, type Kind, type Step } from "./adjustment-kinds.js";

/** A definition as the form holds it, which may be half filled in. */
export interface Draft extends Omit<ScenarioDefinition, "adjustments" | "forecast"> {
  readonly forecast?: Partial<NonNullable<ScenarioDefinition["forecast"]>> | null;
  readonly steps: readonly Step[];
}

/** A round year some thirty years from today. */
export const USUAL_HORIZON = Math.ceil((new Date().getFullYear() + 30) / 10) * 10;

const isObject = (value: unknown): value is Fields => typeof value === "object" && value !== null;

/** A definition as a draft. Null if the value is malformed, as one from an address may be. */
export function draftOf(definition: unknown): Draft | null {
  if (!isObject(definition) || typeof definition.population !== "string") return null;
  const { adjustments = [], ...rest } = definition as Omit<Draft, "steps"> & { adjustments?: unknown };
  if (!Array.isArray(adjustments)) return null;
  const steps = adjustments.flatMap((adjustment: unknown, id) => {
    const [kind, fields] = (isObject(adjustment) && Object.entries(adjustment).at(0)) || [];
    return kind && Object.hasOwn(KINDS, kind) && isObject(fields) ? [{ id, kind: kind as Kind, fields }] : [];
  });
  return steps.length === adjustments.length ? { ...rest, steps } : null;
}

export function parseDraft(json: string | null): Draft | null {
  try {
    return draftOf(JSON.parse(json ?? "null"));
  } catch {
    return null;
  }
}

/** A draft as a definition. Null until every required field is filled in. */
export function definitionOf({ steps, forecast, ...rest }: Draft): ScenarioDefinition | null {
  if (!steps.every(isComplete) || (forecast && !isWhole(forecast.to))) return null;
  return {
    ...rest,
    forecast: forecast?.to === undefined ? undefined : { ...forecast, to: forecast.to },
    adjustments: steps.map(({ kind, fields }) => ({ [kind]: fields }) as unknown as Adjustment),
  };
}
