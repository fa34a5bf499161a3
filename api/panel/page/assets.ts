/// <reference lib="dom" />
/**
 * The files of the page. They must be served from a URL import and from a compiled binary, where there is no file to
 * read and no bundler to run, so the script is put together from the text of the functions that Deno has already loaded.
 *
 * That sets the rules for the modules below: export everything at the top level, under a name that no other has; keep
 * constants to plain JSON; import values from each other only, and never rename an import.
 */
import { closingBrace } from "../../tcl/list.ts";
import * as script from "../../tcl/script.ts";
import * as app from "./app.ts";
import * as buttonBox from "./button_box.ts";
import * as consoleView from "./console_view.ts";
import * as containers from "./containers.ts";
import * as dialogs from "./dialogs.ts";
import * as displayView from "./display_view.ts";
import * as dom from "./dom.ts";
import * as fileChooser from "./file_chooser.ts";
import * as icons from "./icons.ts";
import * as inputs from "./inputs.ts";
import * as link from "./link.ts";
import * as menuView from "./menu_view.ts";
import * as outputs from "./outputs.ts";
import * as panelView from "./panel_view.ts";
import * as tableView from "./table_view.ts";
import * as tabStrip from "./tab_strip.ts";
import * as tips from "./tips.ts";
import { STYLE } from "./style.ts";

const MODULES = [
  app,
  buttonBox,
  consoleView,
  containers,
  dialogs,
  displayView,
  dom,
  fileChooser,
  icons,
  inputs,
  link,
  menuView,
  outputs,
  panelView,
  script,
  tableView,
  tabStrip,
  tips,
  { closingBrace },
];

const DEFINITIONS = MODULES.flatMap((module) => Object.entries<unknown>(module))
  .map(([name, value]) => `const ${name} = ${typeof value === "function" ? value : JSON.stringify(value)};\n`);

const HTML = `<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>Billet</title>
<link rel="icon" href="data:image/svg+xml,%3Csvg xmlns='http://www.w3.org/2000/svg' viewBox='0 0 24 24' fill='none' stroke='%23e8962e' stroke-width='2'%3E%3Cpath d='${icons.ICON_PATHS.billet}'/%3E%3C/svg%3E">
<link rel="stylesheet" href="/page.css">
<script type="module" src="/page.js"></script>
<body></body>
</html>
`;

/** The files of the page, by path. */
export const ASSETS: ReadonlyMap<string, { type: string; text: string }> = new Map([
  ["/", { type: "text/html; charset=utf-8", text: HTML }],
  ["/page.css", { type: "text/css; charset=utf-8", text: STYLE }],
  ["/page.js", { type: "text/javascript; charset=utf-8", text: `${DEFINITIONS.join("")}new App().start();\n` }],
]);
