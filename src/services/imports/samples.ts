import type { Slot } from "../../demography/core/index.js";
import { groupBy } from "../../numerics/arrays.js";
import { Scope } from "../context/scope.js";
import type { Population } from "../data/populations.js";
import { findSlots, type StoredSeries, storedSeries } from "../data/stored-series.js";
import type { Change } from "./changes.js";

export interface ImportSample {
  readonly read: StoredSeries;
  readonly stored: StoredSeries | null;
}

/** Of the first population whose figures change: each measure's latest new series, beside the nearest year that it had. */
export async function samplesOf(scope: Scope, changes: readonly Change[]): Promise<ImportSample[]> {
  const change = changes.find(({ before, after }) => before?.digest !== after.digest);
  if (!change) return [];
  const { before, after } = change;
  const old = before ? await findSlots(scope, before, { byCause: false }) : [];
  const digests = new Set(old.map(({ digest }) => digest));
  const added = (await findSlots(scope, after, { byCause: false })).filter(
    ({ digest, measure }) => !digests.has(digest) && measure !== "BIRTHS",
  );

  const seriesOf = async (population: Population, { measure, sex, year, countDate }: Slot): Promise<StoredSeries> => {
    const found = await storedSeries(scope, population, {
      measure,
      sex,
      byCause: false,
      years: { from: year, to: year },
    });
    return found.find((series) => series.countDate === countDate) ?? found[0];
  };
  return Promise.all(
    [...groupBy(added, ({ measure }) => measure).values()].map(async (slots) => {
      const [latest] = slots.toSorted((a, b) => b.year - a.year);
      const nearest = old
        .filter(({ measure, sex }) => measure === latest.measure && sex === latest.sex)
        .toSorted((a, b) => Math.abs(a.year - latest.year) - Math.abs(b.year - latest.year))
        .at(0);
      return {
        read: await seriesOf(after, latest),
        stored: before && nearest ? await seriesOf(before, nearest) : null,
      };
    }),
  );
}
