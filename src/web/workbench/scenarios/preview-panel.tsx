import type { ReactNode } from "react";
import { graphql } from "../../generated/gql.js";
import type { ScenarioDefinition } from "../../generated/graphql.js";
import { useAnswer } from "../api/hooks.js";
import { FanChart, type YearSeries } from "../charts/fan.js";
import { INK, MUTED, seriesColour } from "../charts/marks.js";
import { YEAR_COLUMNS } from "../explore/life-expectancy-panel.js";
import { useChoice } from "../ui/address.js";
import { Select } from "../ui/controls.js";
import { KeyFigures } from "../ui/figures.js";
import { atAge, oneDecimal, SEX_NAMES, signed, twoDecimals } from "../ui/format.js";
import { Panel } from "../ui/panel.js";
import { NoResult } from "../ui/states.js";
import { useCoverage } from "../ui/subject.js";
import { tableOf } from "../ui/table.js";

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

interface PreviewProps {
  readonly definition: ScenarioDefinition;
  /** The revision of the data, if not the newest. */
  readonly revision?: number;
}

export function PreviewPanel({ definition, revision }: PreviewProps): ReactNode {
  const { sex, status } = useCoverage(definition.population);
  const age = useChoice("age", [0, 15, 40, 65, 80]);
  const variables = {
    definition,
    unadjusted: { ...definition, adjustments: [] },
    revision,
    sex: sex.value,
    age: age.value,
  };
  const query = useAnswer(PREVIEW, status.isLoading || sex.values.length === 0 ? null : variables);
  if (sex.values.length === 0) return <NoResult query={status} />;
  const controls = (
    <>
      <Select label="Sex" {...sex} name={(each) => SEX_NAMES[each]} />
      <Select label="At age" {...age} />
    </>
  );
  return (
    <Panel title="Preview" subtitle={`Life expectancy ${atAge(age.value)}`} query={query} controls={controls}>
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
          table: tableOf(
            series.flatMap(({ name, points: own }) => own.map((point) => ({ ...point, name }))),
            [{ label: "Series", value: (row) => row.name }, ...YEAR_COLUMNS],
          ),
          method: [
            forecast?.description ?? "Observed years.",
            ...applied.map(({ description }) => description),
            "The band is a 95% interval.",
          ].join(" "),
          warnings: [...adjusted.warnings, ...(forecast?.warnings ?? [])],
        };
      }}
    </Panel>
  );
}
