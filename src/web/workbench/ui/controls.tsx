import { type ReactNode, useId, useRef, useState } from "react";
import type { Choice } from "./address.js";

export function Field({ label, children }: { label: string; children: (id: string) => ReactNode }): ReactNode {
  const id = useId();
  return (
    <div className="field">
      <label htmlFor={id}>{label}</label>
      {children(id)}
    </div>
  );
}

interface ChoiceProps<Value> extends Choice<Value> {
  readonly label: string;
  readonly name?: (value: Value) => string;
}

export function Select<Value extends string | number>(props: ChoiceProps<Value>): ReactNode {
  const { label, value, values, onChange, name = String } = props;
  return (
    <Field label={label}>
      {(id) => (
        <select id={id} value={value} onChange={(event) => onChange(values[event.target.selectedIndex])}>
          {values.map((each) => (
            <option key={each} value={each}>
              {name(each)}
            </option>
          ))}
        </select>
      )}
    </Field>
  );
}

/** Radio buttons, for a choice among two or three. */
export function Segments<Value extends string | number>(props: ChoiceProps<Value>): ReactNode {
  const { label, value, values, onChange, name = String } = props;
  const group = useId();
  return (
    <fieldset className="field">
      <legend>{label}</legend>
      <div className="segments">
        {values.map((each) => (
          <label key={each}>
            <input type="radio" name={group} checked={each === value} onChange={() => onChange(each)} />
            {name(each)}
          </label>
        ))}
      </div>
    </fieldset>
  );
}

const DRAG_MS = 120;

/** A slider over evenly spaced values. `onChange` is debounced while it is dragged. */
export function Slider({ label, value, values, onChange, name = String }: ChoiceProps<number>): ReactNode {
  const [dragged, setDragged] = useState<number | null>(null);
  const timer = useRef<number>(undefined);
  const shown = dragged ?? value;
  const drag = (to: number): void => {
    const path = location.pathname;
    setDragged(to);
    clearTimeout(timer.current);
    timer.current = setTimeout(() => {
      if (location.pathname === path) onChange(to);
      setDragged(null);
    }, DRAG_MS);
  };
  return (
    <Field label={label}>
      {(id) => (
        <div className="slider">
          <input
            id={id}
            type="range"
            min={values[0]}
            max={values.at(-1)}
            step={values[1] - values[0]}
            value={shown}
            aria-valuetext={name(shown)}
            onChange={(event) => drag(event.target.valueAsNumber)}
          />
          <span aria-hidden="true">{name(shown)}</span>
        </div>
      )}
    </Field>
  );
}

interface InputProps<Value> {
  readonly label: string;
  readonly value: Value;
  readonly placeholder?: string;
  readonly required?: boolean;
  readonly onChange: (value: Value) => void;
}

export function TextInput({
  label,
  onChange,
  ...input
}: InputProps<string> & { type?: string; autoComplete?: string }): ReactNode {
  return (
    <Field label={label}>
      {(id) => <input id={id} {...input} onChange={(event) => onChange(event.target.value)} />}
    </Field>
  );
}

/** An uncontrolled input, so that a half-typed number is not rewritten. `value` is only its initial value. */
export function NumberInput({
  label,
  value,
  onChange,
  ...input
}: InputProps<number | undefined> & { step?: string }): ReactNode {
  return (
    <Field label={label}>
      {(id) => (
        <input
          id={id}
          type="number"
          defaultValue={value}
          {...input}
          onChange={({ target }) => onChange(Number.isNaN(target.valueAsNumber) ? undefined : target.valueAsNumber)}
        />
      )}
    </Field>
  );
}

/** Names with commas between them; undefined while there are none. */
export function ListInput({ value, onChange, ...input }: InputProps<string[] | undefined>): ReactNode {
  const [text, setText] = useState(value?.join(", ") ?? "");
  const type = (typed: string): void => {
    const names = typed
      .split(",")
      .map((name) => name.trim())
      .filter(Boolean);
    setText(typed);
    onChange(names.length > 0 ? names : undefined);
  };
  return <TextInput {...input} value={text} onChange={type} />;
}

/** A slider over years, which need not be evenly spaced. */
export function YearSlider({ value, values, onChange }: Choice<number>): ReactNode {
  const years = values.toSorted((a, b) => a - b);
  if (years.length === 1) return <Select label="Year" value={value} values={values} onChange={onChange} />;
  return (
    <Slider
      label="Year"
      value={years.indexOf(value)}
      values={[...years.keys()]}
      name={(i) => String(years[i])}
      onChange={(i) => onChange(years[i])}
    />
  );
}
