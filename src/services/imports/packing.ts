import { memoize } from "../../common/memoize.js";
import type { FilledSlot, Series } from "../../demography/core/index.js";
import { groupBy, sum } from "../../numerics/arrays.js";
import type { PackedSlot } from "../../store/slots.js";
import { sha256 } from "../computing/digest.js";

type Cells = readonly (number | null)[];

interface AllCauseRow extends Pick<Series, "ages" | "end" | "unknownAge" | "modelled" | "countedOn"> {
  readonly values: Cells;
}

interface CausesRow extends Pick<Series, "ages" | "end" | "modelled"> {
  readonly causes: readonly string[];
  readonly unknownAges: readonly number[];
  readonly values: readonly Cells[];
}

/**
 * Packs a slot for storage. Equal figures give equal digests, in whatever order their causes came. A digest is of the
 * slot and its series as JSON, in a form that must not change: stored digests tell which figures an import repeats.
 */
export function pack({ series, sex, year, measure, countDate, byCause }: FilledSlot): PackedSlot {
  const slot = { sex, year, measure, countDate, byCause };
  const { rows, json } = byCause ? packCauses(series.toSorted(compareCauses)) : packAllCauses(series[0]);
  const digest = sha256(`${JSON.stringify(slot)}[${json}]`);
  return { sex, year, measure, countDate, byCause, digest, cells: sum(series.map(({ ages }) => ages.length)), rows };
}

/** The series come in order of cause. */
export function unpack({ sex, year, measure, countDate, byCause, rows }: PackedSlot): FilledSlot {
  const withNaN = (cells: Cells): number[] => cells.map((value) => value ?? NaN);
  const series = rows.flatMap((json): Series[] => {
    if (!byCause) {
      const { ages, end, values, unknownAge, modelled, countedOn } = JSON.parse(json) as AllCauseRow;
      return [{ sex, year, measure, countDate, ages, end, values: withNaN(values), unknownAge, modelled, countedOn }];
    }
    const { ages, end, modelled, causes, unknownAges, values } = JSON.parse(json) as CausesRow;
    return causes.map((cause, i) => {
      const unknownAge = unknownAges[i];
      return { sex, year, measure, countDate, cause, ages, end, values: withNaN(values[i]), unknownAge, modelled };
    });
  });
  return { sex, year, measure, countDate, byCause, series: series.sort(compareCauses) };
}

/** The store's rows, and the series' JSON for the digest. */
interface Packed {
  readonly rows: readonly string[];
  readonly json: string;
}

function packAllCauses({ ages, end, values, unknownAge, modelled, countedOn }: Series): Packed {
  const json = JSON.stringify({ ages, end, values, unknownAge, modelled, countedOn: countedOn ?? undefined });
  return { rows: [json], json };
}

/** Writing numbers takes most of the time, so the two forms share their text. */
function packCauses(series: readonly Series[]): Packed {
  const values = series.map((each) => cellsAsJson(each.values));
  const gridOf = memoize((ages: readonly number[]) =>
    memoize((end: number | null) => `"ages":${JSON.stringify(ages)},"end":${end}`),
  );
  const grids = series.map(({ ages, end }) => gridOf(ages)(end));
  const rows = [...groupBy(series.keys(), (i) => grids[i])].flatMap(([grid, alike]) =>
    [...groupBy(alike, (i) => series[i].modelled)].map(([modelled, members]) => {
      const list = (field: "cause" | "unknownAge"): string => JSON.stringify(members.map((i) => series[i][field]));
      const cells = members.map((i) => values[i]).join("],[");
      return `{${grid},"modelled":${modelled},"causes":${list("cause")},"unknownAges":${list("unknownAge")},"values":[[${cells}]]}`;
    }),
  );
  let json = "";
  for (const [i, { cause, unknownAge, modelled }] of series.entries())
    json += `${i > 0 ? "," : ""}{"cause":${JSON.stringify(cause)},${grids[i]},"values":[${values[i]}],"unknownAge":${unknownAge},"modelled":${modelled}}`;
  return { rows, json };
}

/** Without the brackets. `join` is twice as quick as `JSON.stringify`, but cannot write null for NaN. */
function cellsAsJson(values: readonly number[]): string {
  return values.every((value) => Number.isFinite(value)) ? values.join() : JSON.stringify(values).slice(1, -1);
}

function compareCauses(a: Series, b: Series): number {
  return (a.cause ?? "") < (b.cause ?? "") ? -1 : 1;
}
