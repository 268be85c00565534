import { type ReactNode, useState } from "react";
import { type Format, whole } from "./format.js";
import { useIsPrinting } from "./printing.js";

type Value = string | number | null | undefined;

export interface Column<Row> {
  readonly label: string;
  /** Shown under the label: the meaning of a symbol, or the unit. */
  readonly hint?: string;
  /** What goes into the CSV file, unrounded. Without it the column is only for the page. */
  readonly value?: (row: Row) => Value;
  /** Marks the column as figures, which line up on the right. */
  readonly format?: Format;
  readonly show?: (row: Row) => ReactNode;
}

/** The figures of a result, for the page and for its CSV file alike. */
export interface Table {
  readonly length: number;
  readonly columns: readonly Column<number>[];
}

export function tableOf<Row>(rows: readonly Row[], columns: readonly Column<Row>[]): Table {
  return {
    length: rows.length,
    columns: columns.map(({ value, show, ...column }) => ({
      ...column,
      value: value && ((i) => value(rows[i])),
      show: show && ((i) => show(rows[i])),
    })),
  };
}

const ROWS_AT_A_TIME = 250;

export function DataTable({ table, label }: { table: Table; label: string }): ReactNode {
  const [limit, setLimit] = useState(ROWS_AT_A_TIME);
  const shown = useIsPrinting() ? table.length : limit;
  return (
    <>
      <div className="table" role="group" aria-label={label} tabIndex={0}>
        <table>
          <thead>
            <tr>
              {table.columns.map(({ label, hint, format, value }, j) => (
                <th key={j} scope="col" className={format && "figure"}>
                  <span className={value ? undefined : "unseen"}>{label}</span>
                  {hint && <small>{hint}</small>}
                </th>
              ))}
            </tr>
          </thead>
          <tbody>
            {Array.from({ length: Math.min(table.length, shown) }, (_, i) => (
              <tr key={i}>
                {table.columns.map((column, j) => (
                  <td
                    key={j}
                    className={column.format && "figure"}
                    data-label={j > 0 && column.value ? column.label : undefined}
                  >
                    {cellOf(column, i)}
                  </td>
                ))}
              </tr>
            ))}
          </tbody>
        </table>
      </div>
      {shown < table.length && (
        <button type="button" className="more" onClick={() => setLimit(limit + ROWS_AT_A_TIME)}>
          Show more of the {whole(table.length)} rows
        </button>
      )}
    </>
  );
}

function cellOf({ value, format, show }: Column<number>, i: number): ReactNode {
  if (show) return show(i);
  const content = value?.(i) ?? "–";
  return format && typeof content === "number" ? format(content) : content;
}
