import { repairDatabase } from "../api/geometry/mod.ts";
import type { Command } from "./support/command.ts";
import { exitOnSignal } from "./support/exit.ts";
import { warnAll } from "./support/scene.ts";

export function define(command: Command): void {
  command
    .argument("<file>", "the damaged database, which is left as it is")
    .argument("[output]", "the new database (default: NAME.repaired.g beside the file)")
    .option("-o, --output <file>", "the same")
    .option("-f, --force", "replace the output if it exists")
    .option("--json", "print the report as JSON")
    .action(
      async (file: string, named: string | undefined, flags: { output?: string; force?: boolean; json?: boolean }) => {
        const output = named ?? flags.output ?? `${file.replace(/\.g$/i, "")}.repaired.g`;
        using _signals = exitOnSignal();
        const report = await repairDatabase(file, output, { overwrite: flags.force });
        if (flags.json) return console.log(JSON.stringify({ output, ...report }));
        warnAll([
          ...report.damaged.map(({ start, end }) => `bytes ${start} to ${end - 1} hold no whole object`),
          ...report.missing.map((name) => `${name} is used but was not found`),
          ...report.warnings,
        ]);
        console.log(`Salvaged ${report.objects} ${report.objects === 1 ? "object" : "objects"} into ${output}`);
      },
    );
}
