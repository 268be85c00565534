/**
 * The methods whose results have changed since the first release, each with what its later editions changed. A scenario
 * version stores the edition of each, and keeps its figures by it. To change a method, add a line here, and keep the old
 * behaviour for the editions before.
 */
const CHANGES = {
  ageGroups: [
    "Mortality now rises with age inside the open age interval, and an adjustment can act on part of an age group.",
  ],
  fittedCells: [
    "A forecast is now fitted to the old ages within a low open interval, and a year in coarser ages no longer coarsens the fit.",
  ],
  recommended: ["The recommended forecast now learns from other countries, and lets a shock pass by degrees."],
  intervals: ["Simulated intervals are now held to within 1% of their width."],
  causeShares: ["Projected years now take their cause shares from an ordinary year, and not from a shock year."],
  lawSearch: [
    "A closure by Thiele's or Heligman and Pollard's law now tries humps of more shapes, and may find a better fit.",
  ],
} as const;

export type Method = keyof typeof CHANGES;

/** The edition of each method, counted from 1. */
export type Editions = Readonly<Record<Method, number>>;

export const METHODS = Object.keys(CHANGES) as Method[];

const editionsBy = (editionOf: (method: Method) => number): Editions =>
  Object.fromEntries(METHODS.map((method) => [method, editionOf(method)])) as Editions;

export const FIRST_EDITIONS = editionsBy(() => 1);
export const CURRENT_EDITIONS = editionsBy((method) => 1 + CHANGES[method].length);

/** What has changed in a method since one of its editions, in words. Empty for the current one. */
export function changesSince(method: Method, edition: number): readonly string[] {
  return CHANGES[method].slice(edition - 1);
}
