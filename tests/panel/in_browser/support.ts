import assert from "node:assert/strict";
import { type Browser, launchBrowser, openPage, type Page } from "../../support/browser.ts";
import { scratch } from "../../support/scratch.ts";
import { until } from "../../support/xvfb.ts";
import { panelShell } from "../support.ts";

let shared: Promise<Browser> | undefined;
Deno.test.afterAll(async () => await (await shared)?.close());

/** The one browser of all the tests that page_test.ts gathers. */
export function browser(): Promise<Browser> {
  return shared ??= launchBrowser();
}

/** What a user does on a page. */
export function userOf(page: Page) {
  const input = page.locator("aside").getByLabel("Tcl command");
  /** The whole lines of the console that are not echoes of input. */
  const lines = (text: string | RegExp) => page.locator("aside .log > :not(.input)").getByText(text, { exact: true });
  return {
    page,
    lines,
    logged: (text: string | RegExp) => lines(text).first().waitFor(),
    enter: async (command: string) => (await input.fill(command), await input.press("Enter")),
    button: (name: string) => page.getByRole("button", { name, exact: true }),
    widget: (name: string) => page.locator(`[data-name="${name}"]`).last(),
    tab: (name: string) => page.getByRole("tab", { name, exact: true }),
    /** Presses a button of the dialog with this title, and waits for the dialog to go. */
    async answer(title: string, name: string) {
      const dialog = page.getByRole("dialog", { name: title });
      await dialog.getByRole("button", { name, exact: true }).click();
      await dialog.waitFor({ state: "detached" });
    },
    async choose(path: string) {
      await page.getByLabel("Path").fill(path);
      await page.keyboard.press("Enter");
    },
  };
}

async function stage(t: Deno.TestContext, stack: AsyncDisposableStack) {
  const temp = stack.use(scratch());
  const shell = stack.use(await panelShell());
  const { page } = stack.use(await openPage(await browser(), shell.url));
  return {
    ...userOf(page),
    shell,
    temp,
    write: (name: string, text: string) => (Deno.writeTextFileSync(temp.path(name), text), temp.path(name)),
    /** Each step starts where the last one ended. */
    step: async (name: string, work: () => Promise<void>) => assert.ok(await t.step(name, work)),
    becomes: (script: string, value: string) =>
      until(`${script} to be ${value}`, async () => await shell.tcl(script) === value),
  };
}

/** A test that needs the browser. */
export function browserTest(name: string, body: (t: Deno.TestContext) => Promise<void>): void {
  Deno.test(name, { sanitizeOps: false, sanitizeResources: false }, body);
}

/** A test with a shell, its page and a scratch folder. */
export function pageTest(name: string, body: (given: Awaited<ReturnType<typeof stage>>) => Promise<void>): void {
  browserTest(name, async (t) => {
    await using stack = new AsyncDisposableStack();
    await body(await stage(t, stack));
  });
}
