/** How often the file is looked at. Polling sees a file that is replaced by renaming, or on a network share. */
const POLL_MS = 250;

/** What changes whenever the file does; empty while there is no such file. */
export function fileStamp(path: string): string {
  try {
    const { mtime, ctime, size, ino } = Deno.statSync(path);
    return [mtime?.getTime(), ctime?.getTime(), size, ino].join();
  } catch {
    return "";
  }
}

/** Calls `onChange` each time that a file has changed from `stamp` and then rested. Calls never overlap. */
export function watchFile(path: string, stamp: string, onChange: () => Promise<void>): Disposable {
  let previous = stamp, busy = false;
  const timer = setInterval(async () => {
    const now = fileStamp(path), rested = now === previous;
    previous = now;
    if (busy || !rested || now === stamp || now === "") return;
    [stamp, busy] = [now, true];
    await onChange();
    busy = false;
  }, POLL_MS);
  return { [Symbol.dispose]: () => clearInterval(timer) };
}
