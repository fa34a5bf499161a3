import type { JobOptions, Progress } from "../../api/mod.ts";
import { interruption } from "./exit.ts";

const BAR_WIDTH = 30;
/** A job that ends sooner shows no bar. */
const PATIENCE_MS = 200;

/** Options for a long job: Ctrl-C aborts it, and a terminal shows a bar with the time left. Dispose to erase the bar. */
export function watchedJob(label: string): JobOptions & Disposable {
  const [interrupt, bar] = [interruption(), progressBar(label)];
  return {
    signal: interrupt.signal,
    onProgress: bar.onProgress,
    [Symbol.dispose](): void {
      bar[Symbol.dispose]();
      interrupt[Symbol.dispose]();
    },
  };
}

/** The bar alone, for a job that has nothing to clean up, so that Ctrl-C may end the program at once. */
export function progressBar(label: string): JobOptions & Disposable {
  const start = performance.now();
  let shown = false;
  const show = (text: string): void => void Deno.stderr.writeSync(new TextEncoder().encode(`\r${text}\x1b[K`));
  const onProgress = ({ done, total }: Progress): void => {
    const elapsed = performance.now() - start;
    if (elapsed < PATIENCE_MS || done === 0) return;
    const bar = "█".repeat(Math.round(BAR_WIDTH * done / total)).padEnd(BAR_WIDTH, "░");
    show(`${label} ${bar} ${Math.floor(100 * done / total)}%  ${duration(elapsed * (total - done) / done)} left`);
    shown = true;
  };
  return {
    onProgress: Deno.stderr.isTerminal() ? onProgress : undefined,
    [Symbol.dispose](): void {
      if (shown) show("");
    },
  };
}

function duration(milliseconds: number): string {
  const seconds = Math.ceil(milliseconds / 1000);
  if (seconds < 60) return `${seconds} s`;
  const minutes = Math.floor(seconds / 60);
  return minutes < 60 ? `${minutes} min ${seconds % 60} s` : `${Math.floor(minutes / 60)} h ${minutes % 60} min`;
}
