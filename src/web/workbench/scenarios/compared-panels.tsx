import type { ReactNode } from "react";
import { graphql } from "../../generated/gql.js";
import type { ComparisonQuery } from "../../generated/graphql.js";
import { type Query, useAnswer } from "../api/hooks.js";
import { INK, MUTED, seriesColour } from "../charts/colours.js";
import { FanChart, hasBands, type YearSeries } from "../charts/fan.js";
import { pointsOf } from "../charts/measured.js";
import { includeOnly, MEASURES, type Measure, type MeasureKey, scaled, titleOf } from "../charts/measures.js";
import { seriesTable } from "../charts/series-table.js";
import { sentences } from "../ui/format.js";
import { SEX_NAMES } from "../ui/names.js";
import { attributed, ownNotices } from "../ui/notices.js";
import { Panel } from "../ui/panel.js";

import { type Compared, labelsOf } from "./compared.js";
import { DifferenceByAgePanel } from "./difference-by-age-panel.js";

const COMPARISON = graphql(`
  query Comparison(
    $baseline: ScenarioRef!, $others: [ScenarioRef!]!, $sex: Sex!, $age: Int!,
    $lifeExpectancy: Boolean!, $cohortLifeExpectancy: Boolean!, $deathRate: Boolean!, $standardisedRate: Boolean!, $annuity: Boolean!
  ) {
    comparison(baseline: $baseline, others: $others) {
      scenarios {
        name
        version
        stale
        warnings { code message }
        population { name mortality(sex: $sex) { ...Measured } }
        mortality(sex: $sex) {
          ... on Forecast { description warnings { code message } }
        }
      }
      lifeExpectancy(sex: $sex, age: $age) @include(if: $lifeExpectancy) { ...Differences }
      cohortLifeExpectancy(sex: $sex, age: $age) @include(if: $cohortLifeExpectancy) { ...Differences }
      deathRate(sex: $sex, age: $age) @include(if: $deathRate) { ...Differences }
      standardisedRate: standardisedRates(sex: $sex) @include(if: $standardisedRate) { ...Differences }
      annuity: annuityValue(sex: $sex, terms: { age: $age, interest: 0.02 }) @include(if: $annuity) { ...Differences }
    }
  }
  fragment Differences on ComparedSeries {
    values { ...Point }
    differences { ...Point }
  }
`);

export function useComparison({ measure, ...variables }: ComparedMeasure): Query<ComparisonQuery> {
  return useAnswer(COMPARISON, { ...variables, ...includeOnly(measure) });
}

export interface ComparedMeasure extends Compared {
  readonly age: number;
  readonly measure: MeasureKey;
}

const STALE = { code: "STALE", message: "Its data has changed since this version was made." };

export function ComparedPanels(props: ComparedMeasure): ReactNode {
  const query = useComparison(props);
  const measure: Measure = MEASURES[props.measure];
  const { formats } = measure;
  const { scenarios = [], [props.measure]: compared } = query.data?.comparison ?? {};
  const labels = labelsOf(scenarios);
  const seriesOf = (part: "values" | "differences"): YearSeries[] =>
    (compared ?? []).map((each, i) => ({
      name: labels[i],
      colour: seriesColour(i),
      points: each[part].map((point) => scaled(point, measure.scale)),
    }));
  const [values, differences] = [seriesOf("values"), seriesOf("differences").slice(1)];
  const forecasts = scenarios.map(({ mortality }) => (mortality && "description" in mortality ? mortality : null));
  const methods = attributed(
    forecasts.map((forecast, i) => ({
      name: labels[i],
      warnings: ownNotices(forecast?.description ?? "Observed years."),
    })),
  ).map(({ message }) => message);
  const sharedYears = (differences.at(0)?.points ?? [])
    .filter((_, j) => differences.every(({ points }) => points[j].value != null))
    .map(({ year }) => year);
  const populations = new Map(scenarios.map(({ population }) => [population.name, population.mortality]));
  const subtitle = `${[...populations.keys()].join(", ")}, ${SEX_NAMES[props.sex].toLowerCase()}`;
  const observed = (forecasts.some(Boolean) ? [...populations] : [])
    .map(([name, mortality], i) => ({
      name: `Observed: ${name}`,
      colour: i === 0 ? INK : MUTED,
      points: pointsOf(mortality, measure),
      hasEndLabel: false,
    }))
    .filter(({ points }) => points.length > 0);
  const unit = `${measure.name} (${measure.unit})`;
  return (
    <>
      <div className="pair">
        <Panel title={titleOf(measure, props.age)} subtitle={subtitle} query={query}>
          {() => ({
            chart: (
              <FanChart
                label={`${measure.name} under each scenario`}
                unit={unit}
                series={[...observed, ...values]}
                format={formats.short}
                precise={formats.full}
                hasLegend
              />
            ),
            table: seriesTable([...values, ...observed], "Scenario", measure.name, measure.unit, formats.full),
            method: sentences(...methods, measure.note, hasBands(values) && "Bands are 95% intervals."),
            warnings: attributed(
              scenarios.map(({ warnings, stale }, i) => ({
                name: labels[i],
                warnings: [...(stale ? [STALE] : []), ...warnings, ...(forecasts[i]?.warnings ?? [])],
              })),
            ),
          })}
        </Panel>
        {compared && props.others.length > 0 && (
          <Panel
            title="Difference from the baseline"
            subtitle={sentences(
              `${titleOf(measure, props.age)}; ${subtitle}`,
              labels.length > 0 && `against “${labels[0]}”`,
            )}
            query={query}
          >
            {() => ({
              chart: (
                <FanChart
                  label="Each scenario less the baseline"
                  unit={unit}
                  series={differences}
                  format={formats.difference}
                  precise={formats.difference}
                  hasZero
                  hasLegend
                />
              ),
              table: seriesTable(differences, "Scenario", "Difference", measure.unit, formats.full),
              method: sentences(
                "Each scenario less the baseline.",
                hasBands(differences) &&
                  "The 95% intervals use the same simulated futures on both sides, so they show only the uncertainty of the difference.",
              ),
            })}
          </Panel>
        )}
      </div>
      {sharedYears.length > 0 && props.measure === "lifeExpectancy" && (
        <DifferenceByAgePanel {...props} labels={labels} years={sharedYears} />
      )}
    </>
  );
}
