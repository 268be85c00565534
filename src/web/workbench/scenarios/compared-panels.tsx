import type { ReactNode } from "react";
import { graphql } from "../../generated/gql.js";
import { useAnswer } from "../api/hooks.js";
import { seriesColour } from "../charts/colours.js";
import { FanChart, hasBands, type YearSeries } from "../charts/fan.js";
import { seriesTable } from "../charts/series-table.js";
import { atAge, oneDecimal, sentences, signed } from "../ui/format.js";
import { SEX_NAMES } from "../ui/names.js";
import { attributed } from "../ui/notices.js";
import { Panel } from "../ui/panel.js";
import { Empty } from "../ui/states.js";
import { type Compared, labelsOf } from "./compared.js";
import { DifferenceByAgePanel } from "./difference-by-age-panel.js";

const COMPARISON = graphql(`
  query Comparison($baseline: ScenarioRef!, $others: [ScenarioRef!]!, $sex: Sex!, $age: Int!) {
    comparison(baseline: $baseline, others: $others) {
      scenarios {
        name
        version
        stale
        warnings { code message }
        mortality(sex: $sex) {
          ... on Forecast { description warnings { code message } }
        }
      }
      lifeExpectancy(sex: $sex, age: $age) {
        values { year value interval { lower upper } }
        differences { year value interval { lower upper } }
      }
    }
  }
`);

const STALE = { code: "STALE", message: "Its data has changed since this version was made." };

export function ComparedPanels(props: Compared & { age: number }): ReactNode {
  const query = useAnswer(COMPARISON, props);
  const { scenarios = [], lifeExpectancy } = query.data?.comparison ?? {};
  const labels = labelsOf(scenarios);
  const seriesOf = (part: "values" | "differences"): YearSeries[] =>
    (lifeExpectancy ?? []).map((each, i) => ({ name: labels[i], colour: seriesColour(i), points: each[part] }));
  const [values, differences] = [seriesOf("values"), seriesOf("differences").slice(1)];
  const forecasts = scenarios.map(({ mortality }) => (mortality && "description" in mortality ? mortality : null));
  const methods = attributed(
    forecasts.map((forecast, i) => ({
      name: labels[i],
      warnings: [{ code: "", message: forecast?.description ?? "Observed years." }],
    })),
  ).map(({ message }) => message);
  const sharedYears = (differences.at(0)?.points ?? [])
    .filter((_, j) => differences.every(({ points }) => points[j].value != null))
    .map(({ year }) => year);
  const subtitle = SEX_NAMES[props.sex];
  return (
    <>
      <div className="pair">
        <Panel title={`Life expectancy ${atAge(props.age)}`} subtitle={subtitle} query={query}>
          {() => ({
            chart: (
              <FanChart
                label="Life expectancy under each scenario"
                unit="Years of life left"
                series={values}
                format={oneDecimal}
                hasLegend
              />
            ),
            table: seriesTable(values, "Scenario"),
            method: sentences(...methods, hasBands(values) && "Bands are 95% intervals."),
            warnings: attributed(
              scenarios.map(({ warnings, stale }, i) => ({
                name: labels[i],
                warnings: [...(stale ? [STALE] : []), ...warnings, ...(forecasts[i]?.warnings ?? [])],
              })),
            ),
          })}
        </Panel>
        {lifeExpectancy && (
          <Panel
            title="Difference from the baseline"
            subtitle={subtitle}
            query={query}
            empty={<Empty title="Add a scenario to see how it differs" />}
          >
            {() => ({
              chart: (
                <FanChart
                  label="Each scenario's life expectancy less the baseline's"
                  unit="Years of life expectancy"
                  series={differences}
                  format={signed(2)}
                  hasZero
                  hasLegend
                />
              ),
              table: seriesTable(differences, "Scenario", "Difference"),
              method: sentences(
                "Each scenario less the baseline.",
                hasBands(differences) &&
                  "The 95% intervals use the same simulated futures on both sides, so they show only the uncertainty of the difference.",
              ),
            })}
          </Panel>
        )}
      </div>
      {sharedYears.length > 0 && <DifferenceByAgePanel {...props} labels={labels} years={sharedYears} />}
    </>
  );
}
