import type { Graduation } from "../causes/reduction.js";
import type { RegistrationRules } from "../causes/registration.js";
import type { ForecastRequest } from "../forecast/spec.js";
import type { Conventions } from "../life-table/conventions.js";
import type { Range } from "../range.js";
import type { Sex } from "../sex.js";

/** What an analyst asked for. Plain JSON in the shape of the API's input, so it can be stored and sent back. */
export interface ScenarioDefinition {
  readonly population: string;
  readonly forecast?: ForecastRequest;
  readonly adjustments: readonly AdjustmentRequest[];
  readonly options?: Partial<Conventions>;
}

/** Where an adjustment acts. */
export interface Reach {
  readonly ages?: Range;
  /** An open start means the scenario's first year, so `{ to: 2030 }` on a forecast leaves the past alone. */
  readonly years?: Range;
  /** Omitted or `TOTAL`: everyone. */
  readonly sex?: Sex;
}

export interface Phased extends Reach {
  /** The first year of full effect. Omitted: at once. */
  readonly fullBy?: number;
}

export interface Scale extends Phased {
  readonly factor: number;
}

export interface AgeShare {
  readonly age: number;
  readonly share: number;
}

export interface CauseReduction extends Phased {
  readonly cause: string;
  readonly causes?: RegistrationRules & { readonly list?: string; readonly graduation?: Graduation };
  readonly reduction: number;
  readonly shares?: { readonly year?: number; readonly byAge?: readonly AgeShare[] };
}

export interface Shock extends Omit<Reach, "years"> {
  readonly factor: number;
  readonly year: number;
  readonly duration: number;
  readonly halfLife: number;
}

export interface Convergence extends Phased {
  readonly improvement: number;
}

export interface Target extends Reach {
  readonly lifeExpectancy: number;
  readonly year: number;
  readonly age: number;
}

type WithDefaults<T, Key extends keyof T> = Omit<T, Key> & Partial<Pick<T, Key>>;

interface Kinds {
  readonly scale: Scale;
  readonly reduceCause: CauseReduction;
  readonly shock: WithDefaults<Shock, "duration" | "halfLife">;
  readonly converge: Convergence;
  readonly target: WithDefaults<Target, "age">;
}

/** Exactly one of the kinds. */
export type OneOf<Choices> = {
  [Kind in keyof Choices]: Pick<Choices, Kind> & { readonly [Other in Exclude<keyof Choices, Kind>]?: undefined };
}[keyof Choices];

export type AdjustmentRequest = OneOf<Kinds>;

/** Where an adjustment lies in a definition, for the faults found in it. */
export function pathOf(request: AdjustmentRequest, index: number): string[] {
  return ["adjustments", `${index}`, Object.keys(request)[0]];
}

/** The one sex that an adjustment is confined to, if any. */
export function singledOutBy({ scale, reduceCause, shock, converge, target }: AdjustmentRequest): Sex | undefined {
  const sex = (scale ?? reduceCause ?? shock ?? converge ?? target)?.sex;
  return sex === "TOTAL" ? undefined : sex;
}

export function actsOn(request: AdjustmentRequest, sex: Sex): boolean {
  return (singledOutBy(request) ?? sex) === sex;
}
