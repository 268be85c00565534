import type { ReactNode } from "react";
import { graphql } from "../../generated/gql.js";
import type { ScenarioDefinition } from "../../generated/graphql.js";
import { useAnswer } from "../api/hooks.js";
import { INK, MUTED, seriesColour } from "../charts/colours.js";
import { FanChart, hasBands, type YearSeries } from "../charts/fan.js";
import { seriesTable } from "../charts/series-table.js";
import { useAge, useCoverage } from "../subject/coverage.js";
import { NoRates } from "../subject/subject.js";
import { Select } from "../ui/controls.js";
import { atAge, oneDecimal, sentences, signed, twoDecimals } from "../ui/format.js";
import { KeyFigures } from "../ui/key-figures.js";
import { SEX_NAMES } from "../ui/names.js";
import { Panel } from "../ui/panel.js";
import { NoResult } from "../ui/states.js";

const PREVIEW = graphql(`
  query ScenarioPreview($definition: ScenarioDefinition!, $unadjusted: ScenarioDefinition!, $revision: Int, $sex: Sex!, $age: Int!) {
    adjusted: scenarioPreview(definition: $definition, revision: $revision) {
      warnings { code message }
      appliedAdjustments(sex: $sex) { description }
      population {
        name
        mortality(sex: $sex) { lifeExpectancy(age: $age) { year value } }
      }
      mortality(sex: $sex) {
        lifeExpectancy(age: $age) { year value interval { lower upper } }
        ... on Forecast { origin description warnings { code message } }
      }
    }
    unadjusted: scenarioPreview(definition: $unadjusted, revision: $revision) {
      mortality(sex: $sex) { lifeExpectancy(age: $age) { year value } }
    }
  }
`);

const PREVIEW_AGES = graphql(`
  query PreviewAges($definition: ScenarioDefinition!, $revision: Int, $sex: Sex!) {
    scenarioPreview(definition: $definition, revision: $revision) { mortality(sex: $sex) { lifeTable { columns { age } } } }
  }
`);

interface PreviewProps {
  readonly title?: string;
  /** Controls in place of the choice of sex, for a view that has its own. */
  readonly children?: ReactNode;
  readonly definition: ScenarioDefinition;
  /** The revision of the data, if not the newest. */
  readonly revision?: number;
}

export function PreviewPanel({ title = "Preview", definition, revision, children }: PreviewProps): ReactNode {
  const { sex, extent, status } = useCoverage(definition.population);
  const isReady = !status.isLoading && sex.values.length > 0;
  // A model of old ages has no life expectancy at birth.
  const ofModels = { population: definition.population, forecast: definition.forecast };
  const hasModels = Boolean(definition.forecast?.models);
  const own = useAnswer(PREVIEW_AGES, isReady && hasModels ? { definition: ofModels, revision, sex: sex.value } : null);
  const age = useAge({
    ages: (hasModels && own.data?.scenarioPreview?.mortality?.lifeTable?.columns.age) || extent.ages,
  });
  const variables = {
    definition,
    unadjusted: { ...definition, adjustments: [] },
    revision,
    sex: sex.value,
    age: age.value,
  };
  const query = useAnswer(PREVIEW, isReady && !(hasModels && own.isLoading) ? variables : null);
  if (sex.values.length === 0) {
    return (
      <div className="card">
        <NoResult query={status} empty={<NoRates name="This population" />} />
      </div>
    );
  }
  const whose = [query.data?.adjusted?.population.name, SEX_NAMES[sex.value].toLowerCase()].filter(Boolean);
  const subtitle = `Life expectancy ${atAge(age.value)}; ${whose.join(", ")}`;
  const controls = (
    <>
      {!children && <Select label="Sex" {...sex} name={(each) => SEX_NAMES[each]} />}
      <Select label="At age" {...age} />
      {children}
    </>
  );
  return (
    <Panel title={title} subtitle={subtitle} query={query} controls={controls}>
      {({ adjusted, unadjusted }) => {
        const points = adjusted?.mortality?.lifeExpectancy;
        if (!adjusted?.mortality || !points) return null;
        const forecast = "origin" in adjusted.mortality ? adjusted.mortality : null;
        const applied = adjusted.appliedAdjustments ?? [];
        const plain = applied.length > 0 ? (unadjusted?.mortality?.lifeExpectancy ?? []) : [];
        const observed =
          adjusted.population.mortality?.lifeExpectancy?.filter(({ year }) => forecast && year <= forecast.origin) ??
          [];
        const series: YearSeries[] = [
          { name: "Observed", colour: INK, points: observed, hasEndLabel: false },
          { name: "Without the adjustments", colour: MUTED, points: plain, isDashed: true },
          { name: "This scenario", colour: seriesColour(0), points },
        ].filter((each) => each.points.length > 0);
        const [last, lastPlain] = [points.at(-1), plain.at(-1)];
        return {
          lead: last?.value != null && (
            <KeyFigures
              figures={[
                { label: `In ${last.year}`, value: twoDecimals(last.value), note: "years" },
                lastPlain?.value != null && {
                  label: "From the adjustments",
                  value: signed(2)(last.value - lastPlain.value),
                  note: "years",
                },
              ]}
            />
          ),
          chart: (
            <FanChart
              label="Life expectancy under this scenario"
              unit="Years of life left"
              series={series}
              format={oneDecimal}
              origin={forecast?.origin}
              hasLegend
            />
          ),
          table: seriesTable(series, "Series"),
          method: sentences(
            forecast?.description ?? "Observed years.",
            ...applied.map(({ description }) => description),
            hasBands(series) && "The band is a 95% interval.",
          ),
          warnings: [...adjusted.warnings, ...(forecast?.warnings ?? [])],
        };
      }}
    </Panel>
  );
}
