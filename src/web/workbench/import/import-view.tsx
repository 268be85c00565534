import { useMutation, useQuery } from "@tanstack/react-query";
import { type ReactNode, useRef, useState } from "react";
import { Link } from "wouter";
import { faultsOf, forgetAnswers, noticeOf, type Query } from "../api/hooks.js";
import { addressOf, useSettled } from "../ui/address.js";
import { ListInput, TextInput } from "../ui/controls.js";
import { counted } from "../ui/format.js";
import { Panel } from "../ui/panel.js";
import { Empty, Notices } from "../ui/states.js";
import { CellTotals, cellTable, changesNothing, lifeExpectancyTable, staleNotices } from "./changes.js";
import { DropZone } from "./drop-zone.js";
import { FileForm } from "./file-form.js";
import { type Batch, type Fault, IMPORT, inputOf, type Outcome, sendImport } from "./send-import.js";

const NOTHING: Batch = { files: [] };
const TYPING_MS = 400;

export function ImportView(): ReactNode {
  const [batch, setBatch] = useState(NOTHING);
  const [source, setSource] = useState("");
  const lastId = useRef(0);
  const preview = usePreview(batch);
  const confirm = useMutation({
    mutationFn: () => sendImport({ ...batch, source: source.trim() || undefined }, false),
    onSuccess({ data }) {
      if (!data.import) return;
      setBatch(NOTHING);
      setSource("");
      forgetAnswers();
    },
  });

  const { files } = batch;
  const add = (added: File[]): void => {
    const kept = files.filter(({ file }) => !added.some(({ name }) => name === file.name));
    confirm.reset();
    setBatch({ ...batch, files: [...kept, ...added.map((file) => ({ id: ++lastId.current, file, options: {} }))] });
  };
  const planned = preview.data?.import;
  const faults = preview.data?.userErrors ?? [];
  const fileOf = ({ field, file }: Fault): number =>
    field?.[1] === "files" && field[2] ? Number(field[2]) : files.findIndex((each) => each.file.name === file);
  const isReady = planned && !preview.isLoading && !confirm.isPending && !changesNothing(planned.changes);
  const stored = confirm.data?.data.import;
  return (
    <>
      {stored && <Stored changes={stored.changes} />}
      <div className="card">
        <DropZone isSmall={files.length > 0} onFiles={add} />
        {files.length === 0 && <Introduction />}
        {files.map((chosen, i) => (
          <FileForm
            key={chosen.id}
            chosen={chosen}
            format={planned?.files.find(({ name }) => name === chosen.file.name)?.format}
            faults={faults.filter((fault) => fileOf(fault) === i)}
            onChange={(options) => setBatch({ ...batch, files: files.with(i, { ...chosen, options }) })}
            onRemove={() => setBatch(files.length > 1 ? { ...batch, files: files.toSpliced(i, 1) } : NOTHING)}
          />
        ))}
        {files.length > 0 && (
          <div className="item">
            <Notices kind="error" notices={faults.filter((fault) => fileOf(fault) < 0)} />
            <div className="fields thirds">
              <TextInput
                label="Store under the code"
                placeholder="The files' own codes"
                value={batch.population ?? ""}
                onChange={(code) => setBatch({ ...batch, population: code.trim() || undefined })}
              />
              <ListInput
                label="Take only these codes"
                placeholder="All"
                value={batch.only ?? undefined}
                onChange={(only) => setBatch({ ...batch, only })}
              />
              <TextInput label="Credit the figures to" value={source} onChange={setSource} />
            </div>
          </div>
        )}
      </div>
      {files.length > 0 && (
        <Preview query={preview}>
          <button type="button" className="primary" disabled={!isReady} onClick={() => confirm.mutate()}>
            {confirm.isPending ? "Importing…" : "Confirm the import"}
          </button>
          <Notices kind="error" notices={faultsOf(confirm.error, confirm.data?.data)} />
        </Preview>
      )}
    </>
  );
}

/** A dry run of the batch, made again whenever that changes. Its query is shown without the files' content. */
function usePreview(batch: Batch): Query<Outcome> {
  const settled = useSettled(batch, TYPING_MS);
  const input = inputOf(settled, true);
  const { data, error, isFetching, refetch } = useQuery({
    queryKey: ["dry run", settled.files.map(({ id }) => id), input],
    queryFn: ({ signal }) => sendImport(settled, true, signal),
    enabled: settled === batch && batch.files.length > 0,
    // An import made elsewhere must not start this one's dry run again, least of all its key prompt.
    staleTime: "static",
    gcTime: 0,
  });
  return {
    text: IMPORT.toString(),
    variables: { input: { ...input, files: input.files.map((file) => ({ ...file, text: "" })) } },
    data: data?.data,
    errors: error ? [noticeOf(error)] : (data?.errors ?? []),
    isLoading: isFetching || settled !== batch,
    retry: () => void refetch(),
  };
}

function Preview({ query, children }: { query: Query<Outcome>; children: ReactNode }): ReactNode {
  const planned = query.data?.import;
  const lifeExpectancy = lifeExpectancyTable(planned?.changes ?? []);
  const empty = planned ? (
    <Empty title="These figures are stored already" />
  ) : (
    <Empty title="Nothing can be stored yet">Settle what is marked above, and the preview follows.</Empty>
  );
  return (
    <>
      <Panel
        title="What would change"
        subtitle="Nothing is stored until you confirm"
        query={query}
        controls={children}
        empty={empty}
      >
        {() =>
          planned && {
            lead: (
              <>
                <CellTotals changes={planned.changes} />
                {changesNothing(planned.changes) && <p>These figures are stored already.</p>}
                <Notices kind="warning" notices={[...staleNotices(planned.changes), ...planned.warnings]} />
              </>
            ),
            table: cellTable(planned.changes),
            method:
              "A dry run. A cell is the figure of one age group, sex, year and measure. The years in the files replace the stored ones, and the rest carries over.",
          }
        }
      </Panel>
      {lifeExpectancy.length > 0 && (
        <Panel title="Life expectancy at birth, before and after" query={query}>
          {() => ({
            table: lifeExpectancy,
            method: "Period life tables under the default conventions, wherever the files would change them.",
          })}
        </Panel>
      )}
    </>
  );
}

function Stored({ changes }: Pick<NonNullable<Outcome["import"]>, "changes">): ReactNode {
  const first = changes.at(0)?.after;
  return (
    <div className="banner" role="status">
      <span>Imported {changes.length === 1 ? first?.name : counted(changes.length, "population")}.</span>
      <div className="buttons">
        {first && <Link href={addressOf("/", { population: first.code })}>Explore {first.name}</Link>}
        <Link href="/import/history">See the history</Link>
      </div>
    </div>
  );
}

function Introduction(): ReactNode {
  return (
    <div className="pair introduction">
      <div>
        <h2>Hand the file over as it is</h2>
        <p>
          Files from the Human Mortality Database, WHO, Eurostat, the UN, CDC WONDER, ONS and TÜİK are read as they
          come, and so is any ordinary table by age. You see what would change before anything is stored, and every
          import can be undone. It needs an admin key.
        </p>
      </div>
      <div>
        <h2>The plainest table</h2>
        <pre>
          <code>
            {"population,sex,year,age,deaths,exposure\nXX,female,2024,0,98,28400\nXX,female,2024,1-4,17,121900\n…"}
          </code>
        </pre>
      </div>
    </div>
  );
}
