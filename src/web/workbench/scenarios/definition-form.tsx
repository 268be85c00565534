import { type ReactNode, useState } from "react";
import { graphql } from "../../generated/gql.js";
import type { ModelFamily } from "../../generated/graphql.js";
import { useAnswer } from "../api/hooks.js";
import { FAMILIES } from "../models/families.js";
import { NumberInput, Select } from "../ui/controls.js";
import { nameOf } from "../ui/format.js";
import { type Population, PopulationSelect } from "../ui/populations.js";
import { useCoverage } from "../ui/subject.js";
import { AdjustmentForm, type Cause } from "./adjustment-form.js";
import { KINDS, type Kind, type Step } from "./adjustment-kinds.js";
import { type Draft, USUAL_HORIZON } from "./draft.js";

const CAUSE_NAMES = graphql(`
  query CauseNames($population: String!, $sex: Sex!, $year: Int!) {
    population(code: $population) {
      mortality(sex: $sex) {
        decrementTable(year: $year) { causes { code name } }
      }
    }
  }
`);

function useCauses(population: string): readonly Cause[] {
  const { sex, causeYears, status } = useCoverage(population, true);
  const year = status.isLoading ? undefined : causeYears.at(-1);
  const { data } = useAnswer(CAUSE_NAMES, year === undefined ? null : { population, sex: sex.value, year });
  return (year !== undefined && data?.population?.mortality?.decrementTable?.causes) || [];
}

interface FormProps {
  readonly draft: Draft;
  readonly onChange: (draft: Draft) => void;
}

export function DefinitionForm({
  draft,
  populations,
  onChange,
}: FormProps & { populations: readonly Population[] }): ReactNode {
  const causes = useCauses(draft.population);
  const [kind, setKind] = useState<Kind>("scale");
  const setSteps = (steps: readonly Step[]): void => onChange({ ...draft, steps });
  const add = (): void => {
    const example = KINDS[kind].example(draft.forecast?.to ?? USUAL_HORIZON);
    const fields = kind === "reduceCause" ? { ...example, cause: causes.at(0)?.code ?? "" } : example;
    setSteps([...draft.steps, { id: 1 + Math.max(0, ...draft.steps.map(({ id }) => id)), kind, fields }]);
  };
  return (
    <>
      <div className="fields roomy">
        <PopulationSelect
          populations={populations}
          value={draft.population}
          onChange={(population) => onChange({ ...draft, population })}
        />
      </div>
      <ForecastForm draft={draft} onChange={onChange} />
      {draft.steps.map((step, i) => (
        <AdjustmentForm
          key={step.id}
          step={step}
          position={i + 1}
          causes={causes}
          onChange={(fields) => setSteps(draft.steps.with(i, { ...step, fields }))}
          onRemove={() => setSteps(draft.steps.toSpliced(i, 1))}
        />
      ))}
      <div className="item">
        <div className="fields leading">
          <Select
            label="Adjustment"
            value={kind}
            values={Object.keys(KINDS) as Kind[]}
            name={(each) => KINDS[each].title}
            onChange={setKind}
          />
          <button type="button" onClick={add}>
            Add
          </button>
        </div>
      </div>
    </>
  );
}

type Method = ModelFamily | "none" | "recommended" | "own";

const METHOD_NAMES: Partial<Record<Method, string>> = {
  none: "None: adjust observed years",
  recommended: "Recommended",
  own: "As it was defined",
};

function methodOf(forecast: Draft["forecast"]): Method {
  if (!forecast) return "none";
  const { to: _, models, ...rest } = forecast;
  if (Object.keys(rest).length > 0) return "own";
  if (!models) return "recommended";
  return FAMILIES.find((family) => JSON.stringify(models) === JSON.stringify([{ family }])) ?? "own";
}

function ForecastForm({ draft, onChange }: FormProps): ReactNode {
  // A forecast that was set up through the API may have choices that this form lacks.
  const [own] = useState(methodOf(draft.forecast) === "own" ? draft.forecast : null);
  const { forecast } = draft;
  const forecastBy = (method: Method): Draft["forecast"] => {
    const to = forecast ? forecast.to : USUAL_HORIZON;
    if (method === "none") return undefined;
    if (method === "own") return { ...own, to };
    return method === "recommended" ? { to } : { to, models: [{ family: method }] };
  };
  return (
    <div className="fields leading">
      <Select<Method>
        label="Forecast"
        value={methodOf(forecast)}
        values={[...(own ? (["own"] as const) : []), "recommended", ...FAMILIES, "none"]}
        name={(method) => METHOD_NAMES[method] ?? nameOf(method)}
        onChange={(method) => onChange({ ...draft, forecast: forecastBy(method) })}
      />
      {forecast && (
        <NumberInput
          label="Until"
          required
          value={forecast.to}
          onChange={(to) => onChange({ ...draft, forecast: { ...forecast, to } })}
        />
      )}
    </div>
  );
}
