import type { FilledSlot, Series, SeriesIdentity } from "../../demography/core/index.js";
import { sum } from "../../numerics/arrays.js";
import { jsonOf, type PackedSlot, toContent } from "../../store/slots.js";
import { sha256 } from "../computing/digest.js";

type PackedSeries = Omit<Series, Exclude<keyof SeriesIdentity, "cause"> | "values"> & {
  readonly values: readonly (number | null)[];
};

/** Packs a slot for storage. Equal figures give equal digests, in whatever order their causes came. */
export function pack({ series, sex, year, measure, countDate, byCause }: FilledSlot): PackedSlot {
  const json = JSON.stringify(
    series
      .toSorted((a, b) => ((a.cause ?? "") < (b.cause ?? "") ? -1 : 1))
      .map(({ cause, ages, end, values, unknownAge, modelled, countedOn }) => ({
        cause: cause ?? undefined,
        ages,
        end,
        values,
        unknownAge,
        modelled,
        countedOn: countedOn ?? undefined,
      })),
  );
  const slot = { sex, year, measure, countDate, byCause };
  const cells = sum(series.map((each) => each.values.length));
  return { ...slot, digest: sha256(JSON.stringify(slot) + json), cells, content: toContent(json) };
}

export function unpack(packed: PackedSlot): FilledSlot {
  const { sex, year, measure, countDate, byCause } = packed;
  const series = (JSON.parse(jsonOf(packed)) as PackedSeries[]).map((each) => ({
    ...each,
    sex,
    year,
    measure,
    countDate,
    values: each.values.map((value) => value ?? NaN),
  }));
  return { sex, year, measure, countDate, byCause, series };
}
