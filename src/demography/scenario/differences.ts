import { describeRuns } from "../../common/range.js";

/** One thing that a scenario assumes: `forecast.seed` is `1`. */
export interface Assumption {
  readonly path: string;
  readonly value: string;
}

export interface AssumptionChange {
  readonly path: string;
  readonly baseline: string | null;
  readonly value: string | null;
}

/** Plain data as a list of its leaves. It names no field, so a new option shows without a change here. */
export function assumptionsIn(value: unknown, path = ""): Assumption[] {
  if (value === undefined || value === null) return [];
  if (typeof value !== "object") return [{ path, value: typeof value === "string" ? value : JSON.stringify(value) }];
  if (Array.isArray(value) && value.every((each) => typeof each === "number")) {
    const isRuns = value.every((each, i) => Number.isInteger(each) && (i === 0 || each > value[i - 1]));
    return value.length === 0 ? [] : [{ path, value: isRuns ? describeRuns(value) : value.join(", ") }];
  }
  const leaves = Object.entries(value).flatMap(([key, each]) => assumptionsIn(each, path ? `${path}.${key}` : key));
  // An empty option, such as `forecast.bootstrap`, turns something on with its defaults. An empty top-level part does not.
  return leaves.length === 0 && path.includes(".") ? [{ path, value: "{}" }] : leaves;
}

export function changesBetween(baseline: readonly Assumption[], other: readonly Assumption[]): AssumptionChange[] {
  const [before, after] = [baseline, other].map((list) => new Map(list.map(({ path, value }) => [path, value])));
  return [...new Set([...before.keys(), ...after.keys()])]
    .map((path) => ({ path, baseline: before.get(path) ?? null, value: after.get(path) ?? null }))
    .filter((change) => change.baseline !== change.value);
}
