import * as Plot from "@observablehq/plot";
import type { ReactNode } from "react";
import type { ModelFiguresFragment } from "../../generated/graphql.js";
import { xAxis, yAxis, yearAxis } from "../charts/axes.js";
import { Chart } from "../charts/chart.js";
import { seriesColour } from "../charts/colours.js";
import { tip } from "../charts/marks.js";
import { fourDigits } from "../ui/format.js";

interface Parameter {
  readonly symbol: string;
  readonly meaning: string;
  readonly over: "Age" | "Year" | "Year of birth";
  readonly at: readonly number[];
  readonly values: readonly number[];
}

export function parametersOf({ ages, years, ax, terms, cohort, link }: ModelFiguresFragment): Parameter[] {
  const parameters: Parameter[] = [];
  const scale = link === "LOG" ? "log death rate" : "logit of the chance of dying";
  if (ax) parameters.push({ symbol: "ax", meaning: `level (${scale})`, over: "Age", at: ages, values: ax });
  for (const [i, { bx, kt }] of terms.entries()) {
    const number = terms.length > 1 ? ` ${i + 1}` : "";
    parameters.push(
      { symbol: `bx${number}`, meaning: "response to the index", over: "Age", at: ages, values: bx },
      { symbol: `kt${number}`, meaning: "index of the period", over: "Year", at: years, values: kt },
    );
  }
  if (cohort)
    parameters.push({
      symbol: "gc",
      meaning: "effect of the generation",
      over: "Year of birth",
      at: cohort.birthYears,
      values: cohort.gc,
    });
  return parameters;
}

export function ParameterCharts({ parameters }: { parameters: readonly Parameter[] }): ReactNode {
  const varying = parameters.filter(({ values }) => values.some((value) => value !== values[0]));
  return (
    <div className="multiples">
      {varying.map(({ symbol, meaning, over, at, values }) => (
        <Chart
          key={symbol}
          label={`${symbol}, the ${meaning}`}
          options={() => ({
            height: 230,
            marginLeft: 48,
            x: over === "Age" ? xAxis("Age (years)") : yearAxis(over),
            y: yAxis(`${symbol}: ${meaning}`, { nice: true, tickSpacing: 40 }),
            marks: [
              Plot.lineY(values, { x: at, stroke: seriesColour(0), strokeWidth: 1.75 }),
              tip(
                [...at.keys()],
                (i) => at[i],
                (i) => values[i],
                (i) => `${over} ${at[i]}\n${fourDigits(values[i])}`,
              ),
            ],
          })}
        />
      ))}
    </div>
  );
}
