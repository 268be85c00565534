import type { ReactNode } from "react";
import { graphql } from "../../generated/gql.js";
import { useAnswer } from "../api/hooks.js";
import { ByAgeChart } from "../charts/by-age.js";
import { seriesColour } from "../charts/colours.js";
import { FanChart } from "../charts/fan.js";
import { MEASURES, scaled } from "../charts/measures.js";
import { seriesTable } from "../charts/series-table.js";
import { useChoice } from "../ui/address.js";
import { Segments } from "../ui/controls.js";
import { ageInterval, compact, fixed, percent, whole } from "../ui/format.js";
import { Panel } from "../ui/panel.js";
import { tableOf } from "../ui/table.js";
import type { CauseProps } from "./cause-method.js";

const CAUSE_TREND = graphql(`
  query CauseTrend($population: String!, $sex: Sex!, $code: String!, $causes: CauseOptions, $asRate: Boolean!) {
    population(code: $population) {
      mortality(sex: $sex) {
        cause(code: $code, causes: $causes) {
          deaths @skip(if: $asRate) { ...Point }
          standardisedRates @include(if: $asRate) { ...Point }
        }
      }
    }
  }
`);

const CAUSE_AGES = graphql(`
  query CauseAges($population: String!, $sex: Sex!, $year: Int!, $code: String!, $causes: CauseOptions) {
    population(code: $population) {
      mortality(sex: $sex) {
        decrementTable(year: $year, causes: $causes) {
          cause(code: $code) { rows { age width deaths mx share } warnings { code message } }
        }
      }
    }
  }
`);

/** One cause's trend, and its pattern by age. */
export function OneCausePanels({
  subject,
  causes,
  cause,
}: CauseProps & { cause: { code: string; name: string } }): ReactNode {
  const { population, sex, year, label } = subject;
  const { code, name } = cause;
  const shown = useChoice("as", ["rate", "deaths"] as const);
  const asRate = shown.value === "rate";
  const trend = useAnswer(CAUSE_TREND, { population, sex, code, causes, asRate });
  const ages = useAnswer(CAUSE_AGES, { population, sex, year, code, causes });
  const measure = asRate ? MEASURES.standardisedRate : { name: "Deaths", unit: "a year", scale: 1 };
  const controls = (
    <Segments label="As" {...shown} name={(each) => (each === "rate" ? "Standardised rate" : "Deaths")} />
  );
  return (
    <div className="pair">
      <Panel title={`${name}: trend`} subtitle={label} query={trend} controls={controls}>
        {(data) => {
          const { deaths, standardisedRates } = data.population?.mortality?.cause ?? {};
          const points = (deaths ?? standardisedRates ?? []).map((point) => scaled(point, measure.scale));
          const series = [{ name, colour: seriesColour(0), points }];
          return {
            chart: (
              <FanChart
                label={`${name} by year`}
                unit={`${measure.name} (${measure.unit})`}
                series={series}
                format={compact}
                hasZero
              />
            ),
            table: seriesTable(series, "Cause", measure.name, measure.unit),
            method: "The years that have causes. A change in how deaths are coded can look like a trend.",
          };
        }}
      </Panel>
      <Panel title={`${name}: by age`} subtitle={`${label}, ${year}`} query={ages}>
        {(data) => {
          const found = data.population?.mortality?.decrementTable?.cause;
          if (!found) return null;
          return {
            chart: (
              <ByAgeChart
                label={`The death rate of ${name} by age`}
                isRate
                series={[
                  { name, colour: seriesColour(0), points: found.rows.map((row) => ({ ...row, value: row.mx })) },
                ]}
              />
            ),
            table: tableOf(found.rows, [
              { label: "Age", value: (row) => row.age, show: ageInterval },
              { label: "Deaths", value: (row) => row.deaths, format: whole },
              { label: "Share of deaths", value: (row) => row.share, format: percent(1) },
              { label: "Death rate", hint: "per person-year", value: (row) => row.mx, format: fixed(6) },
            ]),
            method:
              "The cause's share of each age's deaths, times the death rate of all causes. Rates of zero are not drawn.",
            warnings: found.warnings,
          };
        }}
      </Panel>
    </div>
  );
}
