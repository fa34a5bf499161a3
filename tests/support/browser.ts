import { type Browser, chromium, type Page } from "npm:playwright-core@1.64.1";

export type { Browser, Page };

/** Starts headless Chromium: the program that `CHROMIUM` names, or else `chromium` on the PATH. */
export function launchBrowser(): Promise<Browser> {
  const candidates = (Deno.env.get("PATH") ?? "").split(":").map((folder) => `${folder}/chromium`);
  const executablePath = Deno.env.get("CHROMIUM") ?? candidates.find(exists);
  if (!executablePath) throw new Error("install Chromium, or set CHROMIUM to its path");
  return chromium.launch({ executablePath, timeout: 120_000, args: ["--disable-gpu", "--disable-quic"] });
}

function exists(path: string): boolean {
  try {
    return Deno.statSync(path).isFile;
  } catch {
    return false;
  }
}

/** Opens `url`. Disposing of it closes the page, and fails if its script threw or the browser blocked anything. */
export async function openPage(browser: Browser, url: string): Promise<{ page: Page } & AsyncDisposable> {
  const page = await browser.newPage({ viewport: { width: 1100, height: 720 } });
  const faults: string[] = [];
  page.setDefaultTimeout(60_000);
  page.on("pageerror", (error) => faults.push(error.stack ?? error.message));
  page.on("console", (message) => message.text().includes("Content Security Policy") && faults.push(message.text()));
  await page.goto(url);
  return {
    page,
    async [Symbol.asyncDispose]() {
      await page.close();
      if (faults.length > 0) throw new Error(`the page failed: ${faults.join("\n")}`);
    },
  };
}
