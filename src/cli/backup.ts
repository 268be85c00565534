import { Command } from "commander";
import { readSettings } from "../server/settings.js";
import { backUp, restore } from "../services/backup.js";
import { print } from "./output.js";
import { untilStopped } from "./stop-signal.js";

export function backupCommand(): Command {
  return new Command("backup")
    .description("save all data, scenarios and keys to a file; the server may go on running")
    .argument("<file>", "where to save it, such as graunt.backup")
    .action((file: string) =>
      untilStopped(async (signal) => {
        await backUp(readSettings(process.env), file, signal);
        print(`Saved to ${file}.`);
      }),
    );
}

export function restoreCommand(): Command {
  return new Command("restore")
    .description("load a backup into a new database, embedded or that of DATABASE_URL")
    .argument("<file>", "what graunt backup saved")
    .action((file: string) =>
      untilStopped(async (signal) => {
        await restore(readSettings(process.env), file, signal);
        print(`Restored ${file}.`);
      }),
    );
}
