import { posix, sep } from "node:path";

/** A temporary folder that `using` removes. Its paths have `/` on Windows too, so that they can go into Tcl scripts. */
export function scratch() {
  const folder = Deno.makeTempDirSync({ prefix: "billet-test-" }).replaceAll(sep, "/");
  return {
    folder,
    path: (name: string) => posix.join(folder, name),
    [Symbol.dispose]() {
      try {
        Deno.removeSync(folder, { recursive: true });
      } catch (error) {
        // Windows may keep the folder of a file that is still open.
        if (Deno.build.os !== "windows") throw error;
      }
    },
  };
}
