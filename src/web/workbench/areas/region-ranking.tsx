import * as Plot from "@observablehq/plot";
import type { ReactNode } from "react";
import { xAxis } from "../charts/axes.js";
import { Chart, NARROW } from "../charts/chart.js";
import { FAINT, INK, MUTED, seriesColour } from "../charts/colours.js";
import type { Measure } from "../charts/measures.js";
import { BASE_PATH } from "../ui/address.js";

interface Region {
  readonly name: string;
  readonly href: string;
  readonly value: number;
  readonly interval?: { lower: number; upper: number } | null;
}

interface RankingProps {
  readonly regions: readonly Region[];
  readonly whole?: Pick<Region, "name" | "value">;
  readonly measure: Measure;
}

/** More regions than fit on a screen, so the axis stands above them too. */
const LONG_LIST = 30;

/** A dot for each region in the order given, beside a line for the whole population. */
export function RegionRanking({ regions, whole, measure }: RankingProps): ReactNode {
  const unit = `${measure.name} (${measure.unit})`;
  const y = [...regions.keys()];
  const isLong = regions.length > LONG_LIST;
  const [rowHeight, marginTop] = isLong ? [20, 48] : [32, 28];
  const [x1, x2] = [regions.map(({ interval }) => interval?.lower), regions.map(({ interval }) => interval?.upper)];
  return (
    <Chart
      label={`Areas in order of ${unit}`}
      options={(width) => {
        const marginLeft = width < NARROW ? 136 : 190;
        const label = { y, fill: INK, fontSize: width < NARROW ? 12 : 13 };
        return {
          height: regions.length * rowHeight + marginTop + 40,
          marginTop,
          marginLeft,
          marginRight: 56,
          x: xAxis(unit, { nice: true, inset: 10, grid: isLong, axis: isLong ? "both" : "bottom" }),
          y: { type: "band", axis: null, padding: 0 },
          marks: [
            Plot.ruleY(regions, { y, stroke: FAINT, strokeOpacity: 0.4 }),
            whole && Plot.ruleX([whole.value], { stroke: MUTED, strokeDasharray: "3 3" }),
            whole &&
              Plot.textX([whole.value], {
                text: [`${whole.name} ${measure.formats.short(whole.value)}`],
                frameAnchor: "top",
                dy: 12 - marginTop,
                fill: MUTED,
              }),
            x1.some(Boolean) ? Plot.ruleY(regions, { y, x1, x2, stroke: seriesColour(0), strokeWidth: 2 }) : null,
            Plot.dot(regions, { x: "value", y, fill: seriesColour(0), r: 4.5 }),
            Plot.text(regions, {
              ...label,
              text: "name",
              href: ({ href }: Region) => BASE_PATH + href,
              frameAnchor: "left",
              dx: -marginLeft,
              lineWidth: marginLeft / 13.5,
              textOverflow: "ellipsis",
            }),
            Plot.text(regions, {
              ...label,
              text: regions.map(({ value }) => measure.formats.full(value)),
              frameAnchor: "right",
              dx: 56,
              fontWeight: 600,
            }),
          ],
        };
      }}
    />
  );
}
