import { join } from "node:path";

/** A temporary folder that `using` removes. */
export function scratch() {
  const folder = Deno.makeTempDirSync({ prefix: "billet-test-" });
  return {
    folder,
    path: (name: string) => join(folder, name),
    [Symbol.dispose]: () => Deno.removeSync(folder, { recursive: true }),
  };
}
