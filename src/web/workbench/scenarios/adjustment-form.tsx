import type { ReactNode } from "react";
import { Field, NumberInput, Select } from "../ui/controls.js";
import { SEX_NAMES } from "../ui/format.js";
import { type Fields, KINDS, type Step, shownValue, withValue } from "./adjustment-kinds.js";

export interface Cause {
  readonly code: string;
  readonly name: string;
}

interface AdjustmentProps {
  readonly step: Step;
  /** Counted from 1. */
  readonly position: number;
  /** Suggestions: any ICD-10 code or range may be typed. */
  readonly causes: readonly Cause[];
  readonly onChange: (fields: Fields) => void;
  readonly onRemove: () => void;
}

const SEXES = ["TOTAL", "FEMALE", "MALE"] as const;

export function AdjustmentForm({
  step: { kind, fields },
  position,
  causes,
  onChange,
  onRemove,
}: AdjustmentProps): ReactNode {
  const title = `${position}. ${KINDS[kind].title}`;
  return (
    <div className="item" role="group" aria-label={title}>
      <header>
        <h3>{title}</h3>
        <div className="actions">
          <button type="button" onClick={onRemove}>
            Remove
          </button>
        </div>
      </header>
      {typeof fields.cause === "string" && (
        <CauseInput value={fields.cause} causes={causes} onChange={(cause) => onChange({ ...fields, cause })} />
      )}
      <div className="fields compact">
        {KINDS[kind].fields.map((field) => (
          <NumberInput
            key={field.label}
            label={field.label}
            value={shownValue(fields, field)}
            step={field.unit ? "any" : "1"}
            required={field.otherwise === undefined}
            placeholder={field.otherwise}
            onChange={(value) => onChange(withValue(fields, field, value))}
          />
        ))}
        <Select
          label="For"
          values={SEXES}
          value={SEXES.find((sex) => sex === fields.sex) ?? "TOTAL"}
          name={(sex) => (sex === "TOTAL" ? "Everyone" : SEX_NAMES[sex])}
          onChange={(sex) => onChange({ ...fields, sex: sex === "TOTAL" ? undefined : sex })}
        />
      </div>
    </div>
  );
}

function CauseInput({
  value,
  causes,
  onChange,
}: {
  value: string;
  causes: readonly Cause[];
  onChange: (cause: string) => void;
}): ReactNode {
  return (
    <Field label="Cause">
      {(id) => (
        <>
          <input
            id={id}
            list={`${id}-causes`}
            required
            placeholder="A group or ICD-10 codes: I00-I99"
            value={value}
            onChange={(event) => onChange(event.target.value)}
          />
          <datalist id={`${id}-causes`}>
            {causes.map(({ code, name }) => (
              <option key={code} value={code} label={name} />
            ))}
          </datalist>
        </>
      )}
    </Field>
  );
}
