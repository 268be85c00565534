import * as Plot from "@observablehq/plot";
import type { ReactNode } from "react";
import { ageInterval, compact, significant, threeDigits, whole } from "../ui/format.js";
import type { Column } from "../ui/table.js";
import { middleAge, rateAxis, xAxis, yAxis } from "./axes.js";
import { Chart } from "./chart.js";
import type { LegendEntry } from "./legend.js";
import { tip } from "./marks.js";

export interface AgePoint {
  readonly age: number;
  readonly width?: number | null;
  readonly value?: number | null;
}

interface ByAgeProps {
  readonly label: string;
  readonly series: readonly (LegendEntry & { readonly points: readonly AgePoint[] })[];
  /** Rates go on a log scale. Counts are drawn for each year of age, so that groups of any width can be compared. */
  readonly isRate: boolean;
}

export function ByAgeChart({ label, series, isRate }: ByAgeProps): ReactNode {
  const lines = series.map(({ name, colour, points }) =>
    points.flatMap(({ age, width, value }) => {
      if (value == null || (isRate && value <= 0)) return [];
      // An open interval has no width, so it stands apart from the line.
      return {
        name,
        colour,
        age,
        width,
        value,
        x: middleAge({ age, width }),
        y: isRate ? value : value / (width ?? 5),
        isApart: width == null && !isRate,
      };
    }),
  );
  const all = lines.flat();
  const position = { x: "x", y: "y" };
  return (
    <Chart
      label={label}
      legend={series.length > 1 ? series : undefined}
      options={() => ({
        height: 300,
        marginLeft: 50,
        x: xAxis("Age (years)"),
        y: isRate ? { type: "log" } : yAxis("For each year of age", { zero: true, nice: true, tickFormat: compact }),
        marks: [
          isRate ? rateAxis(all.map(({ y }) => y)) : null,
          lines.map((points, i) =>
            Plot.line(
              points.filter(({ isApart }) => !isApart),
              { ...position, stroke: series[i].colour },
            ),
          ),
          Plot.dot(all, { ...position, fill: "colour", r: 2.2 }),
          tip(
            all,
            ({ x }) => x,
            ({ y }) => y,
            (point) =>
              `${point.name}\nAge ${ageInterval(point)}: ${isRate ? `${threeDigits(1000 * point.value)} per 1,000` : whole(point.value)}`,
            Plot.pointer,
          ),
        ],
      })}
    />
  );
}

export const BY_AGE_COLUMNS: readonly Column<AgePoint>[] = [
  { label: "Age", value: (row) => row.age, show: ageInterval },
  { label: "Value", value: (row) => row.value, format: significant(9) },
];
