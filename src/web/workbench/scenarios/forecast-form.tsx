import { type ReactNode, useState } from "react";
import type { ModelFamily } from "../../generated/graphql.js";
import { useFamilies } from "../models/families.js";
import { NumberInput, Select } from "../ui/controls.js";
import { type Draft, USUAL_HORIZON } from "./draft.js";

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
  return models.length === 1 && Object.keys(models[0]).length === 1 ? models[0].family : "own";
}

interface ForecastFormProps {
  readonly forecast: Draft["forecast"];
  readonly onChange: (forecast: Draft["forecast"]) => void;
}

export function ForecastForm({ forecast, onChange }: ForecastFormProps): ReactNode {
  const families = useFamilies();
  // A forecast that was set up through the API may have choices that this form lacks.
  const [own] = useState(methodOf(forecast) === "own" ? forecast : null);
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
        values={[...(own ? (["own"] as const) : []), "recommended", ...families.values, "none"]}
        name={(method) => METHOD_NAMES[method] ?? families.labelOf(method)}
        onChange={(method) => onChange(forecastBy(method))}
      />
      {forecast && (
        <NumberInput label="Until" required value={forecast.to} onChange={(to) => onChange({ ...forecast, to })} />
      )}
    </div>
  );
}
