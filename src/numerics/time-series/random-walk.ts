import { differences, last, sum } from "../arrays.js";

export interface RandomWalk {
  /** Mean change in one unit of time. */
  readonly drift: number;
  /** Variance of one unit's change; null when two points leave nothing to estimate it from. */
  readonly variance: number | null;
  /** The time from the first point to the last. */
  readonly span: number;
}

/** The points may be unevenly spaced: Li, Lee and Tuljapurkar (2004). */
export function fitRandomWalk(times: readonly number[], values: readonly number[]): RandomWalk {
  const span = last(times) - times[0];
  const drift = (last(values) - values[0]) / span;
  if (times.length < 3) return { drift, variance: null, span };

  const gaps = differences(times);
  const squares = sum(differences(values).map((change, i) => (change - drift * gaps[i]) ** 2));
  return { drift, variance: squares / (span - sum(gaps.map((gap) => gap * gap)) / span), span };
}

/** Standard errors of the two parts of a forecast's error: one step's innovation, and the estimated drift. */
export function randomWalkErrors(walk: RandomWalk): { innovation: number; drift: number } | null {
  if (walk.variance === null) return null;
  return { innovation: Math.sqrt(walk.variance), drift: Math.sqrt(walk.variance / walk.span) };
}
