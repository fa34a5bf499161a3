import { BilletError } from "../../ffi/billet_error.ts";
import { withScratchFile } from "../files/mod.ts";
import { startSystemCommand } from "../host/system.ts";
import { LARGE_MIB, readSavedText } from "../support/saved_text.ts";

/** Lets the user change a text in `$VISUAL` or `$EDITOR`, and returns what they saved. */
export async function editText(text: string): Promise<string> {
  const windows = Deno.build.os === "windows";
  const editor = Deno.env.get("VISUAL") || Deno.env.get("EDITOR") || (windows ? "notepad" : "vi");
  return await withScratchFile(".txt", text, async (path) => {
    // By custom the variable is a shell command, which may have arguments of its own.
    const quoted = windows ? `"${path}"` : `'${path.replaceAll("'", "'\\''")}'`;
    const { success, code } = await startSystemCommand(`${editor} ${quoted}`, "inherit").status;
    if (!success) throw new BilletError("io", `the editor (${editor}) ended with status ${code}; nothing was changed`);
    return readSavedText(path, "text from the editor", LARGE_MIB);
  });
}
