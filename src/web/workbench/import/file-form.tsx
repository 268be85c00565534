import { type ReactNode, useState } from "react";
import { ListInput, NumberInput, Select, TextInput } from "../ui/controls.js";
import { significant, threeDigits } from "../ui/format.js";
import { SEX_NAMES } from "../ui/names.js";
import { Notices } from "../ui/notices.js";
import { OPTION_LABELS, VALUE_LABELS } from "../ui/option-labels.js";
import { ColumnsForm } from "./columns-form.js";
import type { ChosenFile, Fault, FileOptions } from "./send-import.js";

type Option = Exclude<keyof FileOptions, "columns">;
type Names<Key extends Option> = Readonly<Record<Extract<FileOptions[Key], string>, string>>;

/** A choice among `names`, or else something to type. */
type Control<Key extends Option> =
  | { readonly names: Names<Key> }
  | { readonly type: "text" | "date" | "number" | "list" }
  | { readonly type: "flag"; readonly flags: Readonly<Record<"true" | "false", string>> };

const CONTROLS: { readonly [Key in Option]: Control<Key> } = {
  measure: { names: VALUE_LABELS.measure },
  countDate: { names: VALUE_LABELS.countDate },
  censusDate: { type: "date" },
  sex: { names: SEX_NAMES },
  year: { type: "number" },
  cause: { type: "text" },
  probabilities: { type: "flag", flags: { true: "Yes", false: "No" } },
  decimalMark: { names: VALUE_LABELS.decimalMark },
  lastAge: { names: VALUE_LABELS.lastAge },
  absentRows: { names: VALUE_LABELS.absentRows },
  across: { names: VALUE_LABELS.across },
  ratePer: { type: "number" },
  countUnit: { type: "number" },
  encoding: { type: "text" },
  sheets: { type: "list" },
  modelled: { type: "flag", flags: { true: "A model", false: "Registration" } },
};

const AUTOMATIC = "As the file says";

interface FileProps {
  readonly chosen: ChosenFile;
  readonly format?: string;
  readonly faults: readonly Fault[];
  readonly onChange: (options: FileOptions) => void;
  readonly onRemove: () => void;
}

/** One file and its reading options. These are folded away, except those that an error has named so far. */
export function FileForm({ chosen: { file, options }, format, faults, onChange, onRemove }: FileProps): ReactNode {
  const [asked, setAsked] = useState<readonly string[]>([]);
  const named = faults
    .flatMap(({ field }) => field ?? [])
    .flatMap((name) => (name === "measure" ? [name, "probabilities"] : name))
    .filter((name) => !asked.includes(name));
  if (named.length > 0) setAsked([...asked, ...named]);

  const controls = (areAsked: boolean): ReactNode => (
    <>
      <div className="fields">
        {(Object.keys(CONTROLS) as Option[])
          .filter((option) => asked.includes(option) === areAsked)
          .map((option) => (
            <OptionControl
              key={option}
              option={option}
              value={options[option]}
              onChange={(value) => onChange({ ...options, [option]: value })}
            />
          ))}
      </div>
      {asked.includes("columns") === areAsked && (
        <ColumnsForm onChange={(columns) => onChange({ ...options, columns })} columns={options.columns ?? []} />
      )}
    </>
  );
  return (
    <div className="item" role="group" aria-label={file.name}>
      <header>
        <div>
          <h3>{file.name}</h3>
          <p className="hint">{[sizeOf(file), format].filter(Boolean).join(" · ")}</p>
        </div>
        <div className="actions">
          <button type="button" aria-label={`Remove ${file.name}`} onClick={onRemove}>
            Remove
          </button>
        </div>
      </header>
      <Notices kind="error" notices={faults} />
      {controls(true)}
      <details>
        <summary>More ways to read it</summary>
        {controls(false)}
      </details>
    </div>
  );
}

function sizeOf({ size }: File): string {
  return size < 1e6 ? `${significant(2)(size / 1e3)} kB` : `${threeDigits(size / 1e6)} MB`;
}

interface OptionProps {
  readonly option: Option;
  readonly value: FileOptions[Option];
  readonly onChange: (value: unknown) => void;
}

function OptionControl({ option, value, onChange }: OptionProps): ReactNode {
  const control: { type?: string } & Partial<Record<"names" | "flags", Readonly<Record<string, string>>>> =
    CONTROLS[option];
  const { type } = control;
  const label = OPTION_LABELS[option];
  const names = control.flags ?? control.names;
  const text = [value ?? []].flat().join(",");
  if (names) {
    const choose = (choice: string): void =>
      onChange(choice === "" ? undefined : type === "flag" ? choice === "true" : choice);
    return (
      <Select
        label={label}
        value={text}
        values={["", ...Object.keys(names)]}
        name={(each) => names[each] ?? AUTOMATIC}
        onChange={choose}
      />
    );
  }
  if (type === "number")
    return (
      <NumberInput label={label} placeholder={AUTOMATIC} value={text ? Number(text) : undefined} onChange={onChange} />
    );
  if (type === "list")
    return (
      <ListInput label={label} placeholder={AUTOMATIC} value={text ? text.split(",") : undefined} onChange={onChange} />
    );
  return (
    <TextInput
      label={label}
      type={type}
      placeholder={AUTOMATIC}
      value={text}
      onChange={(typed) => onChange(typed || undefined)}
    />
  );
}
