import { type Format, twoDecimals } from "../ui/format.js";
import { type Column, type Table, tableOf } from "../ui/table.js";
import type { YearPoint, YearSeries } from "./fan.js";

export function yearColumns(quantity = "Life expectancy", hint = "years", format = twoDecimals): Column<YearPoint>[] {
  return [
    { label: "Year", value: (row) => row.year },
    { label: quantity, hint, value: (row) => row.value, format },
    { label: "Lower limit", hint: "95%", value: (row) => row.interval?.lower, format },
    { label: "Upper limit", hint: "95%", value: (row) => row.interval?.upper, format },
  ];
}

/** The figures of a fan chart. `kind` heads the column of the series' names. */
export function seriesTable(
  series: readonly YearSeries[],
  kind: string,
  quantity?: string,
  unit?: string,
  format?: Format,
): Table {
  return tableOf(
    series.flatMap(({ name, points }) => points.map((point) => ({ ...point, name }))),
    [{ label: kind, value: (row) => row.name }, ...yearColumns(quantity, unit, format)],
  );
}
