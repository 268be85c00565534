import { twoDecimals } from "../ui/format.js";
import { type Column, type Table, tableOf } from "../ui/table.js";
import type { YearPoint, YearSeries } from "./fan.js";

export function yearColumns(quantity = "Life expectancy"): Column<YearPoint>[] {
  return [
    { label: "Year", value: (row) => row.year },
    { label: quantity, hint: "years", value: (row) => row.value, format: twoDecimals },
    { label: "Lower limit", hint: "95%", value: (row) => row.interval?.lower, format: twoDecimals },
    { label: "Upper limit", hint: "95%", value: (row) => row.interval?.upper, format: twoDecimals },
  ];
}

/** The figures of a fan chart. `kind` heads the column of the series' names. */
export function seriesTable(series: readonly YearSeries[], kind: string, quantity?: string): Table {
  return tableOf(
    series.flatMap(({ name, points }) => points.map((point) => ({ ...point, name }))),
    [{ label: kind, value: (row) => row.name }, ...yearColumns(quantity)],
  );
}
