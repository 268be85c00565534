import { clamp, mean } from "../../../../numerics/arrays.js";
import { type AgeGrid, widthAt } from "../../../core/ages.js";
import { lawRates } from "../../../laws/curve.js";
import { isMakehamConstant, type LawParameter } from "../../../laws/definition.js";
import { coversAllAges, LAWS, type Law } from "../../../laws/laws.js";
import type { EstimatedModel } from "../../model.js";

/** A law's parameters in each of a run of calendar years, or of birth years. */
export interface LawHistory {
  readonly law: Law;
  readonly by: "PERIOD" | "COHORT";
  /** The age at which the law's z is 0. */
  readonly originAge: number;
  readonly times: readonly number[];
  /** By parameter, then by time. */
  readonly values: readonly (readonly number[])[];
}

/** How near to a bound a parameter is taken to come, as a share of its mean distance from it. */
const NEAREST = 0.05;
/** A lower bound below this only keeps a logarithm finite, and no fit comes to rest on it. */
const TOKEN_BOUND = 1e-9;
/** Old ages alone barely determine Makeham's constant. It counts as well determined if no value is below this share of a neighbour. */
const STEADY = 0.8;
/**
 * The parameters of childhood and the accident hump rest on few deaths, and a random walk takes their noise for change.
 * They are held to this multiple of their highest fitted value, or a few futures would have a hump as high as old age.
 */
const YOUTH_HEADROOM = 2;

/** What a parameter is forecast as. */
export interface Scale {
  /** The fitted values, on this scale. */
  readonly indices: readonly number[];
  /** Always within the parameter's bounds. */
  readonly valueAt: (index: number) => number;
}

/**
 * The scale on which each parameter is forecast. A fit's errors offset each other nearly linearly in the log of a level
 * and in a slope or constant itself, so on these scales they still offset each other in a forecast.
 */
export function scalesOf({ law, values }: LawHistory): Scale[] {
  const { parameters } = LAWS[law];
  return parameters.map((parameter, j) => {
    const isFirmConstant = isMakehamConstant(parameter) && (coversAllAges(law) || isSteady(values[j]));
    const { indices, valueAt } =
      parameter.logarithmic || isFirmConstant
        ? logitScale(parameter, values[j])
        : { indices: values[j], valueAt: (index: number) => index };
    // A law of all ages ends in the level and the slope of ageing.
    const isOfYouth = coversAllAges(law) && j < parameters.length - 2;
    const highest = Math.min(parameter.upper, isOfYouth ? YOUTH_HEADROOM * Math.max(...values[j]) : Infinity);
    return { indices, valueAt: (index) => clamp(valueAt(index), parameter.lower, highest) };
  });
}

function isSteady(values: readonly number[]): boolean {
  return values.slice(1).every((value, t) => value > STEADY * values[t] && values[t] > STEADY * value);
}

/** Far from the upper bound, this is the logarithm. A value that lies on a bound is moved just inside. */
function logitScale({ lower, upper, logarithmic }: LawParameter, values: readonly number[]): Scale {
  const usual = clamp(mean(values) / upper, 1e-9, 1 - 1e-3);
  const least = logarithmic && lower < TOKEN_BOUND ? Number.MIN_VALUE : NEAREST * usual;
  const shares = values.map((value) => clamp(value / upper, least, 1 - NEAREST * (1 - usual)));
  return {
    indices: shares.map((share) => Math.log(share / (1 - share))),
    valueAt: (index) => upper / (1 + Math.exp(-index)),
  };
}

/** The log rate of each of a grid's intervals, given by its position, under one set of parameters. */
export function logCurveOf(
  { law, originAge }: LawHistory,
  parameters: readonly number[],
  grid: AgeGrid,
): (x: number) => number {
  const rateAt = lawRates({ law, originAge, parameters });
  return (x) => Math.log(rateAt(grid.ages[x], widthAt(grid, x) ?? 1));
}

export interface LawTrend extends Pick<LawHistory, "law" | "by" | "originAge"> {
  readonly years: readonly number[];
  readonly parameters: readonly { readonly name: string; readonly values: readonly number[] }[];
}

/** Null for a model of another family. */
export function lawTrendOf(model: EstimatedModel): LawTrend | null {
  if (!("lawTrend" in model)) return null;
  const { law, by, originAge, times, values } = model.details as LawHistory;
  const parameters = LAWS[law].parameters.map(({ name }, j) => ({ name, values: values[j] }));
  return { law, by, originAge, years: times, parameters };
}
