import type { ReactNode } from "react";
import { Link } from "wouter";
import { graphql } from "../../generated/gql.js";
import type { ModelFiguresFragment, ModelSpec } from "../../generated/graphql.js";
import { useAnswer } from "../api/hooks.js";
import { USUAL_HORIZON } from "../scenarios/draft.js";
import { PreviewPanel } from "../scenarios/preview-panel.js";
import { type Subject, WithSubject } from "../subject/subject.js";
import { addressOf, type Choice, changeAddress, useAddress, useChoice } from "../ui/address.js";
import { Select, TextInput } from "../ui/controls.js";
import { useDebounced } from "../ui/debounced.js";
import { fourDigits, percent, span, whole } from "../ui/format.js";
import { KeyFigures } from "../ui/key-figures.js";
import { OPTION_LABELS } from "../ui/option-labels.js";
import { Panel, type Result } from "../ui/panel.js";
import { tableOf } from "../ui/table.js";
import { parseYears } from "../ui/years.js";
import { useFamilies, WithFamilies } from "./families.js";
import { ParameterCharts, parametersOf } from "./parameters.js";
import { ResidualPanel } from "./residual-panel.js";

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

const AGE_RANGES = {
  usual: undefined,
  "0-89": { from: 0, to: 89 },
  "20-89": { from: 20, to: 89 },
  "55-89": { from: 55, to: 89 },
};
const AGE_CHOICES = Object.keys(AGE_RANGES) as (keyof typeof AGE_RANGES)[];

function yearOf({ value }: Choice<number | "usual">): number | undefined {
  return value === "usual" ? undefined : value;
}

function useSpec({ years }: Subject): { spec: ModelSpec; controls: ReactNode } {
  const families = useFamilies();
  const family = useChoice("family", families.values);
  const ages = useChoice("ages", AGE_CHOICES);
  const since: Choice<number | "usual"> = useChoice("since", ["usual", ...years.slice(0, -1)]);
  const until: Choice<number | "usual"> = useChoice("until", ["usual", ...years.slice(1).toReversed()]);
  const without = useAddress().get("without") ?? "";
  const excludeYears = parseYears(useDebounced(without));
  const hasYears = since.value !== "usual" || until.value !== "usual";
  const ageName = (value: string): string => (value === "usual" ? "The model's own" : value.replace("-", "–"));
  // Once one end is chosen, the other is the data's and no longer the model's default.
  const yearName = (value: number | "usual"): string =>
    value !== "usual" ? String(value) : hasYears ? "The data's" : "The model's own";
  return {
    spec: {
      family: family.value,
      ages: AGE_RANGES[ages.value],
      years: hasYears ? { from: yearOf(since), to: yearOf(until) } : undefined,
      excludeYears,
    },
    controls: (
      <>
        <Select label="Model" {...family} name={families.labelOf} />
        <Select label="Ages" {...ages} name={ageName} />
        <Select label="First year" {...since} name={yearName} />
        <Select label="Last year" {...until} name={yearName} />
        <TextInput
          label={OPTION_LABELS.excludeYears}
          placeholder="1918, 1939-1945"
          value={without}
          onChange={(text) => changeAddress({ without: text || null })}
        />
      </>
    ),
  };
}

export function ModelView(): ReactNode {
  return (
    <WithFamilies>
      <WithSubject year="none" controls={(subject) => <SpecControls subject={subject} />}>
        {(subject) => <Model subject={subject} />}
      </WithSubject>
    </WithFamilies>
  );
}

function SpecControls({ subject }: { subject: Subject }): ReactNode {
  return useSpec(subject).controls;
}

function Model({ subject }: { subject: Subject }): ReactNode {
  const { spec } = useSpec(subject);
  const { labelOf } = useFamilies();
  const query = useAnswer(MODEL, { population: subject.population, sex: subject.sex, spec });
  const model = query.data?.population?.mortality?.model;
  const definition = {
    population: subject.population,
    forecast: { to: USUAL_HORIZON, origin: spec.years?.to ?? undefined, models: [spec] },
  };
  const subtitle = model ? `${subject.label}, ages ${span(model.ages)}, ${span(model.years)}` : subject.label;
  return (
    <>
      <Panel title={`${labelOf(spec.family)}: parameters`} subtitle={subtitle} query={query}>
        {() => model && parameterResult(model)}
      </Panel>
      {model && !query.isLoading && (
        <PreviewPanel title="Its forecast" definition={definition}>
          <Link
            className="button primary"
            href={addressOf("/scenarios/build", { definition: JSON.stringify(definition), sex: subject.sex })}
          >
            Use this model
          </Link>
        </PreviewPanel>
      )}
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
