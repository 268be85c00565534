import * as Plot from "@observablehq/plot";
import type { ReactNode } from "react";
import { ageInterval, signed } from "../ui/format.js";
import type { Column } from "../ui/table.js";
import { xAxis, yAxis } from "./axes.js";
import { Chart } from "./chart.js";
import { MUTED, SURFACE } from "./colours.js";
import type { LegendEntry } from "./legend.js";

export interface AgePart {
  readonly age: number;
  readonly width?: number | null;
  readonly contribution: number;
}

export interface Contributor extends LegendEntry {
  readonly byAge: readonly AgePart[];
}

const GROUP_YEARS = 5;
const PIXELS_PER_TICK = 48;
const MARGIN = 48;
const years = signed(3);

export const ARRIAGA =
  "Arriaga's decomposition, averaged over both directions. The parts add up to the whole difference.";

export const PART_COLUMNS: readonly Column<AgePart>[] = [
  { label: "Age", value: (row) => row.age, show: ageInterval },
  { label: "Contribution", hint: "years", value: (row) => row.contribution, format: years },
];

/** Adds single ages into the groups of an abridged table, which are easier to read. */
function grouped(parts: readonly AgePart[]): AgePart[] {
  const groups: AgePart[] = [];
  for (const part of parts) {
    const last = groups.at(-1);
    if (!last || part.age === 1 || part.age % GROUP_YEARS === 0 || part.width !== 1) groups.push(part);
    else
      groups.splice(-1, 1, {
        age: last.age,
        width: part.age + 1 - last.age,
        contribution: last.contribution + part.contribution,
      });
  }
  return groups;
}

/** What each age adds to a difference in life expectancy, stacked by contributor. */
export function ContributionsChart({
  label,
  contributors,
}: {
  label: string;
  contributors: readonly Contributor[];
}): ReactNode {
  const bars = contributors.flatMap(({ name, colour, byAge }) =>
    grouped(byAge).map((part) => {
      const ages = ageInterval(part);
      return {
        ages,
        colour,
        years: part.contribution,
        title: `${name}\nAge ${ages}: ${years(part.contribution)} years`,
      };
    }),
  );
  const domain = [...new Set(bars.map((bar) => bar.ages))];
  // On a scale that has no extent, Plot would draw bars of full height.
  const isFlat = bars.every((bar) => bar.years === 0);
  return (
    <Chart
      label={label}
      legend={contributors.length > 1 ? contributors : undefined}
      options={(width) => {
        const every = Math.ceil((domain.length * PIXELS_PER_TICK) / (width - 2 * MARGIN));
        return {
          height: 320,
          marginLeft: MARGIN,
          x: xAxis("Age (years)", {
            type: "band",
            domain,
            padding: 0.2,
            ticks: domain.filter((_, i) => i % every === 0),
            tickFormat: String,
          }),
          y: yAxis("Years of life expectancy", { nice: true, domain: isFlat ? [-1, 1] : undefined }),
          marks: [
            Plot.barY(bars, {
              x: "ages",
              y: "years",
              fill: "colour",
              stroke: SURFACE,
              strokeWidth: 0.5,
              title: "title",
              tip: { fontSize: 12 },
            }),
            Plot.ruleY([0], { stroke: MUTED }),
          ],
        };
      }}
    />
  );
}
