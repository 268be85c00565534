import * as Plot from "@observablehq/plot";
import { significant, threeDigits } from "../ui/format.js";

const plain = significant(6);

export function xAxis(label: string, more: Plot.ScaleOptions = {}): Plot.ScaleOptions {
  return {
    label,
    labelArrow: "none",
    labelAnchor: "right",
    labelOffset: 36,
    tickSpacing: 70,
    tickSize: 0,
    tickPadding: 8,
    tickFormat: plain,
    ...more,
  };
}

export function yAxis(label: string, more: Plot.ScaleOptions = {}): Plot.ScaleOptions {
  return {
    label,
    labelArrow: "none",
    tickSize: 0,
    tickPadding: 8,
    tickSpacing: 52,
    tickFormat: plain,
    grid: true,
    ...more,
  };
}

/** An axis of calendar years or years ahead, labelled only at whole years. */
export function yearAxis(label = "Year"): Plot.ScaleOptions {
  return xAxis(label, { tickFormat: (year: number) => (Number.isInteger(year) ? String(year) : "") });
}

/** Where an age group is drawn: at its middle age, or an open one at its first. */
export function middleAge({ age, width }: { age: number; width?: number | null }): number {
  return age + ((width ?? 1) - 1) / 2;
}

/** A log axis of death rates per 1,000 person-years. It is a mark, since Plot's own axis leaves some ticks unlabelled. */
export function rateAxis(rates: readonly number[]): Plot.Markish {
  const [low, high] = [Math.min(...rates), Math.max(...rates)];
  const steps = high / low > 1000 ? [1] : [1, 2, 5];
  const round = [1e-6, 1e-5, 1e-4, 1e-3, 1e-2, 0.1, 1]
    .flatMap((power) => steps.map((step) => step * power))
    .filter((tick) => tick >= low && tick <= high);
  const ticks = round.length > 1 ? round : [low, high].filter(Number.isFinite);
  return [
    Plot.gridY(ticks),
    Plot.axisY(ticks, {
      label: "Deaths per 1,000 person-years (log scale)",
      labelArrow: "none",
      tickSize: 0,
      tickPadding: 8,
      text: (rate: number) => threeDigits(1000 * rate),
    }),
  ];
}
