import { Command } from "commander";
import { type ApiKey, createKey, listKeys, revokeKey } from "../services/access/keys.js";
import { ROLES, type Role } from "../services/access/roles.js";
import { asAdmin, valueOrRefusal } from "./as-admin.js";
import { choice } from "./choice.js";
import { print } from "./output.js";

export function keysCommand(): Command {
  const keys = new Command("keys").description("make, list and revoke API keys");
  keys
    .command("create <name>")
    .description("make a key and print it, this once")
    .addOption(choice("--role <role>", "what it may do", ROLES).makeOptionMandatory())
    .action((name: string, { role }: { role: Role }) =>
      asAdmin(async (scope) => print(valueOrRefusal(await createKey(scope, name, role)).secret)),
    );
  keys
    .command("list")
    .description("list the keys: id, role, state and name")
    .action(() =>
      asAdmin(async (scope) => {
        for (const key of await listKeys(scope)) print(describeKey(key));
      }),
    );
  keys
    .command("revoke <id>")
    .description("stop a key from working")
    .action((id: string) => asAdmin(async (scope) => print(describeKey(valueOrRefusal(await revokeKey(scope, id))))));
  return keys;
}

function describeKey({ id, role, revokedAt, name }: ApiKey): string {
  return [id, role, revokedAt ? "revoked" : "active", name].join("\t");
}
