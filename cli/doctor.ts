import { diagnose, type Diagnosis } from "../api/doctor/mod.ts";
import type { Command } from "./support/command.ts";
import { write } from "./support/output.ts";

export function define(command: Command): void {
  command
    .option("--strict", "fail if any check does, and not only if the geometry library is missing")
    .option("--json", "print the checks as JSON")
    .action(async ({ strict, json }: { strict?: boolean; json?: boolean }) => {
      const diagnoses = await diagnose();
      write(json ? `${JSON.stringify(diagnoses)}\n` : diagnoses.map(describe).join(""));
      if (diagnoses.some(({ ok, required }) => !ok && (required || strict))) Deno.exitCode = 1;
    });
}

function describe({ name, ok, required, detail, fix }: Diagnosis): string {
  const lead = (ok ? "ok" : required ? "FAILED" : "missing").padEnd(9) + name.padEnd(10);
  return `${lead}${detail}\n${fix ? `${" ".repeat(lead.length)}fix: ${fix}\n` : ""}`;
}
