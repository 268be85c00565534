import type { ReactNode } from "react";
import { Field } from "../ui/controls.js";
import { PopulationSearch } from "./population-search.js";
import type { Population } from "./populations.js";

interface PopulationSelectProps {
  readonly populations: readonly Population[];
  readonly value: string;
  readonly onChange: (code: string) => void;
}

const LONG_LIST = 30;

/** Whole populations come first, so that one country's many regions do not bury the next. */
export function PopulationSelect({ populations, value, onChange }: PopulationSelectProps): ReactNode {
  const codes = new Set(populations.map(({ code }) => code));
  const byParent = new Map<string | undefined, ReactNode[]>();
  for (const { code, name, parent } of populations) {
    const under = parent && codes.has(parent.code) ? parent.code : undefined;
    const option = (
      <option key={code} value={code}>
        {name}
      </option>
    );
    if (!byParent.has(under)) byParent.set(under, []);
    byParent.get(under)?.push(option);
  }
  return (
    <>
      <Field label="Population">
        {(id) => (
          <select id={id} value={value} onChange={(event) => onChange(event.target.value)}>
            {!codes.has(value) && <option value={value}>Choose…</option>}
            {byParent.get(undefined)}
            {populations
              .filter(({ code }) => byParent.has(code))
              .map(({ code, name }) => (
                <optgroup key={code} label={`Regions of ${name}`}>
                  {byParent.get(code)}
                </optgroup>
              ))}
          </select>
        )}
      </Field>
      {populations.length > LONG_LIST && <PopulationSearch label="Find" populations={populations} onPick={onChange} />}
    </>
  );
}
