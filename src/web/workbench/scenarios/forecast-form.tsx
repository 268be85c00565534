import { type ReactNode, useState } from "react";
import { describeRuns } from "../../../common/range.js";
import type { ModelFamily, ModelSpec, Range } from "../../generated/graphql.js";
import { useFamilies } from "../models/families.js";
import { NumberInput, Select, TextInput } from "../ui/controls.js";
import { OPTION_LABELS } from "../ui/option-labels.js";
import { parseYears } from "../ui/years.js";
import { isWhole } from "./adjustment-kinds.js";
import { type Draft, USUAL_HORIZON } from "./draft.js";

type Method = ModelFamily | "none" | "recommended" | "own";

const METHOD_NAMES: Partial<Record<Method, string>> = {
  none: "None: adjust observed years",
  recommended: "Recommended",
  own: "As it was defined",
};

const IN_THE_FORM = ["family", "years", "ages", "excludeYears"];

function methodOf(forecast: Draft["forecast"]): Method {
  if (!forecast) return "none";
  const { to: _, origin: __, models, ...rest } = forecast;
  if (Object.keys(rest).length > 0) return "own";
  if (!models) return "recommended";
  return models.length === 1 && Object.keys(models[0]).every((key) => IN_THE_FORM.includes(key))
    ? models[0].family
    : "own";
}

interface ForecastFormProps {
  readonly forecast: Draft["forecast"];
  readonly onChange: (forecast: Draft["forecast"]) => void;
}

export function ForecastForm({ forecast, onChange }: ForecastFormProps): ReactNode {
  const families = useFamilies();
  // A forecast that was set up through the API may have choices that this form lacks.
  const [own] = useState(methodOf(forecast) === "own" ? forecast : null);
  const model = methodOf(forecast) === "own" ? undefined : forecast?.models?.at(0);
  const forecastBy = (method: Method): Draft["forecast"] => {
    const to = forecast ? forecast.to : USUAL_HORIZON;
    if (method === "none") return undefined;
    if (method === "own") return { ...own, to };
    const { origin } = forecast ?? {};
    return method === "recommended" ? { to, origin } : { to, origin, models: [{ ...model, family: method }] };
  };
  return (
    <>
      <div className="fields leading">
        <Select<Method>
          label="Forecast"
          value={methodOf(forecast)}
          values={[...(own ? (["own"] as const) : []), "recommended", ...families.values, "none"]}
          name={(method) => METHOD_NAMES[method] ?? families.labelOf(method)}
          onChange={(method) => onChange(forecastBy(method))}
        />
        {forecast && (
          <NumberInput label="Until" required value={forecast.to} onChange={(to) => onChange({ ...forecast, to })} />
        )}
      </div>
      {forecast && methodOf(forecast) !== "own" && (
        <FitForm key={model ? "model" : "recommended"} forecast={forecast} model={model} onChange={onChange} />
      )}
    </>
  );
}

interface FitProps extends Pick<ForecastFormProps, "onChange"> {
  readonly forecast: NonNullable<Draft["forecast"]>;
  /** Absent for the recommended method, which chooses its own years and ages. */
  readonly model?: ModelSpec;
}

/** To the API an empty range means all of the data, and only an absent one means the model's default. */
function unlessEmpty(range: Range): Range | undefined {
  return range.from == null && range.to == null ? undefined : range;
}

/** The years and ages that the model is fitted to. */
function FitForm({ forecast, model, onChange }: FitProps): ReactNode {
  const [leftOut, setLeftOut] = useState(model?.excludeYears?.length ? describeRuns(model.excludeYears) : "");
  const change = (changes: Partial<ModelSpec>): void =>
    model && onChange({ ...forecast, models: [{ ...model, ...changes }] });
  const whole = (value?: number): number | undefined => (isWhole(value) ? value : undefined);
  const end = (label: string, range: "years" | "ages", which: "from" | "to"): ReactNode => (
    <NumberInput
      label={label}
      placeholder={model?.[range] ? "The data's" : "Its own"}
      value={model?.[range]?.[which] ?? undefined}
      onChange={(value) => change({ [range]: unlessEmpty({ ...model?.[range], [which]: whole(value) }) })}
    />
  );
  const setOrigin = (value?: number): void => {
    const models = model && [{ ...model, years: unlessEmpty({ from: model.years?.from }) }];
    onChange({ ...forecast, origin: whole(value), models });
  };
  return (
    <>
      <div className="fields quarters">
        {model && end("First year", "years", "from")}
        <NumberInput
          label="Last year"
          placeholder="Latest"
          value={forecast.origin ?? model?.years?.to ?? undefined}
          onChange={setOrigin}
        />
        {model && end("Lowest age", "ages", "from")}
        {model && end("Highest age", "ages", "to")}
      </div>
      {model && (
        <TextInput
          label={OPTION_LABELS.excludeYears}
          placeholder="1918, 1939-1945"
          value={leftOut}
          onChange={(text) => {
            setLeftOut(text);
            change({ excludeYears: parseYears(text) });
          }}
        />
      )}
    </>
  );
}
