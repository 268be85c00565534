import { type ReactNode, useState } from "react";
import type { ColumnMapping, ColumnRole } from "../../generated/graphql.js";
import { Select, TextInput } from "../ui/controls.js";
import { MEASURE_NAMES } from "../ui/names.js";

const ROLES: Readonly<Record<ColumnRole, string>> = {
  YEAR: "The year",
  AGE: "The age",
  WIDTH: "The width of the age group",
  SEX: "The sex",
  CAUSE: "The cause of death",
  CODE: "The population's code",
  NAME: "The population's name",
  PARENT: "The code of its parent",
  ...MEASURE_NAMES,
  MEASURE: "What each row counts",
  VALUE: "The figures",
  ADD_UP: "A breakdown to add up",
  IGNORE: "Nothing to read",
};

/** A mapping as it is typed. */
interface Row {
  readonly column: string;
  readonly role: ColumnRole | "";
  readonly readAs: string;
  readonly keep: string;
  readonly labels: string;
}

const BLANK: Row = { column: "", role: "", readAs: "", keep: "", labels: "" };

function rowOf({ column, role, readAs, keep, labels }: ColumnMapping): Row {
  const pairs = labels?.map(({ from, to }) => `${from} = ${to}`);
  return { column, role: role ?? "", readAs: readAs ?? "", keep: keep ?? "", labels: pairs?.join("; ") ?? "" };
}

function mappingOf({ column, role, readAs, keep, labels }: Row): ColumnMapping {
  const pairs = labels.split(";").map((pair) => pair.split("=").map((side) => side.trim()));
  return {
    column,
    role: role || undefined,
    readAs: readAs || undefined,
    keep: keep || undefined,
    labels: pairs.filter(([from, to]) => from && to).map(([from, to]) => ({ from, to })),
  };
}

interface ColumnsProps {
  readonly columns: readonly ColumnMapping[];
  readonly onChange: (columns: ColumnMapping[] | undefined) => void;
}

/** Edits a file's column mappings, for columns that the importer does not recognise. */
export function ColumnsForm({ columns, onChange }: ColumnsProps): ReactNode {
  const [rows, setRows] = useState(columns.length > 0 ? columns.map(rowOf) : [BLANK]);
  const change = (i: number, changes: Partial<Row>): void => {
    const changed = rows.with(i, { ...rows[i], ...changes });
    const mappings = changed.filter(({ column }) => column.trim()).map(mappingOf);
    setRows(changed);
    onChange(mappings.length > 0 ? mappings : undefined);
  };
  return (
    <>
      {rows.map((row, i) => (
        <div key={i} className="fields filled" role="group" aria-label={`Column mapping ${i + 1}`}>
          <TextInput
            label="The column"
            placeholder="Its heading, or #2"
            value={row.column}
            onChange={(column) => change(i, { column })}
          />
          <Select
            label="Holds"
            value={row.role}
            values={["", ...(Object.keys(ROLES) as ColumnRole[])]}
            name={(role) => (role ? ROLES[role] : "What it seems to")}
            onChange={(role) => change(i, { role })}
          />
          <TextInput label="Read its heading as" value={row.readAs} onChange={(readAs) => change(i, { readAs })} />
          <TextInput label="Keep only rows with" value={row.keep} onChange={(keep) => change(i, { keep })} />
          <TextInput
            label="Replace labels"
            placeholder="05-Sep = 5-9; …"
            value={row.labels}
            onChange={(labels) => change(i, { labels })}
          />
        </div>
      ))}
      <div className="actions">
        <button type="button" onClick={() => setRows([...rows, BLANK])}>
          Another column
        </button>
      </div>
    </>
  );
}
