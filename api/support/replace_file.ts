/**
 * Writes beside a file and then renames, so that a failure leaves the old one whole. The file keeps its mode and the
 * symbolic links to it; a device or a pipe is written in place. `durable` waits for the disk. Throws Deno's errors.
 */
export function replaceFile(path: string, data: Uint8Array, { durable = false }: { durable?: boolean } = {}): void {
  const target = followLink(path);
  const old = attempt(() => Deno.lstatSync(target));
  if (old && !old.isFile) return Deno.writeFileSync(path, data);
  const draft = `${target}.${Deno.pid}-${Math.random().toString(36).slice(2, 8)}.part`;
  try {
    Deno.writeFileSync(draft, data, { createNew: true, mode: old?.mode ?? undefined });
    if (durable) {
      using file = Deno.openSync(draft, { write: true });
      file.syncSync();
    }
    Deno.renameSync(draft, target);
  } catch (error) {
    attempt(() => Deno.removeSync(draft));
    throw error;
  }
}

/** Where a link leads. One such as `/dev/stdout` stands for a file that is open, which must not be swapped. */
function followLink(path: string): string {
  if (/^\/(dev\/(std|fd\/)|proc\/)/.test(path)) return path;
  return attempt(() => Deno.lstatSync(path).isSymlink ? Deno.realPathSync(path) : path) ?? path;
}

function attempt<Value>(work: () => Value): Value | undefined {
  try {
    return work();
  } catch {
    return undefined;
  }
}
