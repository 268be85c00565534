import { readFileSync } from "node:fs";
import { dataFile, hasData } from "./support/data.js";
import { report, timeJob } from "./support/measure.js";
import { withServer } from "./support/server.js";

const columns = (name, count) => Array.from({ length: count }, (_, i) => `${name}${i + 1}`);
const WHO_HEADER = [
  "Country,Admin1,SubDiv,Year,List,Cause,Sex,Frmat,IM_Frmat",
  ...columns("Deaths", 26),
  ...columns("IM_Deaths", 4),
].join();

/** 2,000 causes for each sex, in five years of each country. */
function whoFile(rows) {
  const lines = Array.from({ length: rows }, (_, row) => {
    const cause = `${String.fromCharCode(65 + (row % 20))}${`${Math.floor(row / 20) % 100}`.padStart(2, "0")}9`;
    const slot = Math.floor(row / 2000);
    const deaths = Array.from({ length: 24 }, (_, age) => ((row + age) % 3 === 0 ? (row * age) % 23 : 0));
    const total = deaths.reduce((a, b) => a + b);
    return `${1000 + Math.floor(slot / 10)},,,${2019 + ((slot >> 1) % 5)},104,${cause},${1 + (slot % 2)},00,01,${total},${deaths.join()},0,0,0,0,0\n`;
  });
  return new Blob([`${WHO_HEADER}\n`, lines.join("")]);
}

/** Seconds, and the server's peak memory in megabytes, which only Linux tells. */
function uploadWho(rows) {
  const body = new FormData();
  body.set("file", whoFile(rows), "Morticd10.csv");
  return withServer(async ({ url, key, pid }) => {
    const send = async () => {
      const response = await fetch(`${url}/imports`, {
        method: "POST",
        body,
        headers: { authorization: `Bearer ${key}` },
      });
      if (!response.ok) throw new Error(await response.text());
    };
    const seconds = (await timeJob(send, { rounds: 1 })) / 1000;
    const status = process.platform === "linux" ? readFileSync(`/proc/${pid}/status`, "utf8") : "";
    return { seconds, megabytes: /VmHWM:\s*(\d+)/.exec(status)?.[1] / 1000 };
  });
}

async function importPublishers({ importFiles }) {
  const france = ["Deaths", "Exposures"].map((name) => dataFile(`files/hmd/france/${name}_1x1.txt`));
  const ms = await timeJob((round) => importFiles(france, { population: `FR${round}` }), { rounds: 3 });
  report("France, two files", ms / 1000, "s", { under: 2 });
  const provinces = [
    dataFile("files/tuik-tidy/deaths.csv.gz"),
    dataFile("files/tuik-tidy/population-age1.csv.gz", { countDate: "YEAR_END" }),
  ];
  report("Türkiye and 81 provinces", (await timeJob(() => importFiles(provinces), { rounds: 1 })) / 1000, "s", {
    under: 10,
  });
}

if (hasData("the imports of France and of Türkiye's provinces are left out")) await withServer(importPublishers);

const small = await uploadWho(100_000);
const large = await uploadWho(1_000_000);
report("a WHO file of a million rows", large.seconds, "s", { under: 15 });
report("the server's peak memory for it", large.megabytes, "MB", { under: 1000 });
report("its time over that of a tenth of the rows", large.seconds / small.seconds, "times", { under: 12 });
