import type { ReactNode } from "react";
import { graphql } from "../../generated/gql.js";
import type { ModelFiguresFragment, ModelSpec, ResidualKind } from "../../generated/graphql.js";
import { useAnswer } from "../api/hooks.js";
import { HeatMap, upperAge } from "../charts/heat-map.js";
import { type Choice, useChoice } from "../ui/address.js";
import { Select } from "../ui/controls.js";
import { KeyFigures } from "../ui/figures.js";
import { fourDigits, nameOf, percent, signed, significant, span, whole } from "../ui/format.js";
import { Panel, type Result } from "../ui/panel.js";
import { type Subject, WithSubject } from "../ui/subject.js";
import { tableOf } from "../ui/table.js";
import { FAMILIES } from "./families.js";
import { ParameterCharts, parametersOf } from "./parameters.js";

const MODEL = graphql(`
  query Model($population: String!, $sex: Sex!, $spec: ModelSpec!) {
    population(code: $population) {
      mortality(sex: $sex) {
        model(spec: $spec) { ...ModelFigures }
      }
    }
  }

  fragment ModelFigures on FittedModel {
    description
    link
    ages
    years
    ax
    terms { bx kt }
    cohort { birthYears gc }
    varianceExplained
    deviance
    bic
    parameterCount
    warnings { code message }
  }
`);

const RESIDUALS = graphql(`
  query Residuals($population: String!, $sex: Sex!, $spec: ModelSpec!, $kind: ResidualKind!) {
    population(code: $population) {
      mortality(sex: $sex) {
        model(spec: $spec) {
          ages
          years
          residuals(kind: $kind)
        }
      }
    }
  }
`);

const AGE_RANGES = {
  usual: undefined,
  "0–89": { from: 0, to: 89 },
  "20–89": { from: 20, to: 89 },
  "55–89": { from: 55, to: 89 },
};
const AGE_CHOICES = Object.keys(AGE_RANGES) as (keyof typeof AGE_RANGES)[];
const RESIDUAL_STEPS: Readonly<Record<ResidualKind, number>> = { DEVIANCE: 1, PEARSON: 1, LOG_RATE: 0.05 };

function useSpec({ years }: Subject): { spec: ModelSpec; controls: ReactNode } {
  const family = useChoice("family", FAMILIES);
  const ages = useChoice("ages", AGE_CHOICES);
  const since: Choice<number | "usual"> = useChoice("since", ["usual", ...years.slice(0, -1)]);
  const named = (value: string | number): string => (value === "usual" ? "The model's own" : String(value));
  return {
    spec: {
      family: family.value,
      ages: AGE_RANGES[ages.value],
      years: since.value === "usual" ? undefined : { from: since.value },
    },
    controls: (
      <>
        <Select label="Model" {...family} name={nameOf} />
        <Select label="Ages" {...ages} name={named} />
        <Select label="First year" {...since} name={named} />
      </>
    ),
  };
}

export function ModelView(): ReactNode {
  return (
    <WithSubject year="none" controls={(subject) => <SpecControls subject={subject} />}>
      {(subject) => <Model subject={subject} />}
    </WithSubject>
  );
}

function SpecControls({ subject }: { subject: Subject }): ReactNode {
  return useSpec(subject).controls;
}

function Model({ subject }: { subject: Subject }): ReactNode {
  const { spec } = useSpec(subject);
  const query = useAnswer(MODEL, { population: subject.population, sex: subject.sex, spec });
  const model = query.data?.population?.mortality?.model;
  const subtitle = model ? `${subject.label}, ages ${span(model.ages)}, ${span(model.years)}` : subject.label;
  return (
    <>
      <Panel title={`${nameOf(spec.family)}: parameters`} subtitle={subtitle} query={query}>
        {() => model && parameterResult(model)}
      </Panel>
      {model && <ResidualPanel subject={subject} subtitle={subtitle} spec={spec} hasCounts={model.deviance != null} />}
    </>
  );
}

function parameterResult(model: ModelFiguresFragment): Result {
  const { varianceExplained, deviance, bic, parameterCount } = model;
  const parameters = parametersOf(model);
  return {
    lead: (
      <KeyFigures
        figures={[
          varianceExplained != null && { label: "Variance explained", value: percent(1)(varianceExplained) },
          deviance != null && { label: "Deviance", value: whole(deviance) },
          bic != null && { label: "BIC", value: whole(bic) },
          { label: "Parameters", value: whole(parameterCount) },
        ]}
      />
    ),
    chart: <ParameterCharts parameters={parameters} />,
    table: tableOf(
      parameters.flatMap(({ symbol, at, values }) => values.map((value, i) => ({ symbol, at: at[i], value }))),
      [
        { label: "Parameter", value: (row) => row.symbol },
        { label: "Age or year", value: (row) => row.at },
        { label: "Value", value: (row) => row.value, format: fourDigits },
      ],
    ),
    method: model.description,
    warnings: model.warnings,
  };
}

interface ResidualProps {
  readonly subject: Subject;
  readonly subtitle: string;
  readonly spec: ModelSpec;
  readonly hasCounts: boolean;
}

function ResidualPanel({ subject, subtitle, spec, hasCounts }: ResidualProps): ReactNode {
  const kind = useChoice<ResidualKind>("residuals", hasCounts ? ["DEVIANCE", "PEARSON", "LOG_RATE"] : ["LOG_RATE"]);
  const query = useAnswer(RESIDUALS, { population: subject.population, sex: subject.sex, spec, kind: kind.value });
  const residual = signed(3);
  return (
    <Panel
      title="Residuals"
      subtitle={subtitle}
      query={query}
      controls={<Select label="Kind" {...kind} name={nameOf} />}
    >
      {(data) => {
        const model = data.population?.mortality?.model;
        if (!model?.residuals) return null;
        const { ages, years, residuals } = model;
        const cells = residuals.flatMap((row, i) =>
          row.flatMap((value, j) =>
            value === null
              ? []
              : [
                  {
                    value,
                    year: years[j],
                    fromYear: years[j] - 0.5,
                    toYear: years[j] + 0.5,
                    fromAge: ages[i],
                    toAge: upperAge(ages, i),
                  },
                ],
          ),
        );
        return {
          chart: (
            <HeatMap
              label="What the model leaves unexplained, by year and age"
              cells={cells}
              step={RESIDUAL_STEPS[kind.value]}
              format={significant(2)}
              ends={["Fewer deaths than fitted", "More"]}
              isHighBad
              describe={({ fromAge, year, value }) => `Age ${fromAge}, ${year}\n${residual(value)}`}
            />
          ),
          table: tableOf(cells, [
            { label: "Age", value: (row) => row.fromAge },
            { label: "Year", value: (row) => row.year },
            { label: "Residual", value: (row) => row.value, format: residual },
          ]),
          method: `${nameOf(kind.value)} residuals. A good fit leaves only speckle; a diagonal streak is a generation that the model misses.`,
        };
      }}
    </Panel>
  );
}
