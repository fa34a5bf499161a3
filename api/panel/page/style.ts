/** The page's style sheet. A widget has the classes `widget` and `is-KIND`. */
export const STYLE = `
:root {
  color-scheme: light dark;
  --page: light-dark(#f3f4f7, #171b22);
  --surface: light-dark(#fff, #212731);
  --raised: light-dark(#fff, #2b3340);
  --ink: light-dark(#1c2430, #e3e8ef);
  --faint: light-dark(#5b6676, #98a3b3);
  --edge: light-dark(#c9cfd9, #414b5b);
  --rule: light-dark(#e1e5eb, #303846);
  --accent: light-dark(#2160c4, #6ea4f7);
  --wash: color-mix(in srgb, var(--accent) 12%, transparent);
  --danger: light-dark(#c22f2f, #f58a8a);
  --amber: #f0a63f;
  --mono: ui-monospace, "SF Mono", Menlo, Consolas, "DejaVu Sans Mono", monospace;
  font: 14px/1.45 system-ui, -apple-system, "Segoe UI", sans-serif;
  accent-color: var(--accent);
}
* { box-sizing: border-box; }
[hidden] { display: none !important; }
body { margin: 0; height: 100vh; display: flex; flex-direction: column; background: var(--page); color: var(--ink); }
header, aside { color-scheme: dark; color: var(--ink); }
:focus-visible { outline: 2px solid var(--accent); outline-offset: 1px; }
.row { display: flex; align-items: center; gap: 8px; }
.spacer { flex: 1; }
.hint { color: var(--faint); font-size: 12px; }
.bold { font-weight: 600; }
.icon {
  width: 18px; height: 18px; flex: none;
  fill: none; stroke: currentColor; stroke-width: 1.8; stroke-linecap: round; stroke-linejoin: round;
}

/* Controls */
button, input, select, textarea { font: inherit; color: inherit; }
button, select, textarea, .is-toggle, input:not([type=checkbox], [type=radio], [type=range]) {
  min-height: 32px; padding: 4px 10px; border: 1px solid var(--edge); border-radius: 6px; background: var(--surface);
}
button, .is-toggle {
  display: inline-flex; align-items: center; justify-content: center; gap: 6px; padding-inline: 14px;
  background: var(--raised); box-shadow: 0 1px 1px #0001; cursor: pointer;
}
button:enabled:hover, .is-toggle:hover { border-color: var(--accent); }
button:enabled:active { background: var(--wash); }
button:disabled { cursor: default; }
button > span:empty { display: none; }
button.primary { border-color: var(--accent); background: var(--accent); color: var(--surface); font-weight: 600; }
button.danger { color: var(--danger); }
button.quiet { padding-inline: 7px; border: 0; background: none; box-shadow: none; }
button.quiet:enabled:hover { background: #8883; }
button.quiet:disabled, .insensitive { opacity: .45; }
input[type=number] { min-width: 6em; }
.code { font: 13px/1.5 var(--mono); tab-size: 4; }
.tabs { display: flex; overflow-x: auto; }
.tabs button {
  padding: 6px 16px; border: 0; border-radius: 0; background: none; box-shadow: none;
  color: var(--faint); white-space: pre; outline-offset: -3px;
}
.tabs button:hover { color: var(--ink); }
.tabs [aria-selected=true] { box-shadow: inset 0 -2px var(--accent); color: var(--ink); }

/* The frame of the page */
header { display: flex; align-items: center; gap: 2px; flex: none; height: 46px; padding: 0 10px 0 16px; background: #1d2430; }
header h1 { display: flex; align-items: center; gap: 8px; margin: 0 20px 0 0; font-size: 15px; }
header h1 .icon { width: 22px; height: 22px; color: var(--amber); }
header .tabs { align-self: stretch; }
header .tabs [aria-selected=true] { box-shadow: inset 0 -3px var(--amber); background: #ffffff0d; }
main { flex: 1; min-height: 0; display: flex; overflow: auto; }
.banner { padding: 8px 16px; background: #a92525; color: #fff; }
.notice { padding: 6px 16px; border-bottom: 1px solid var(--amber); background: color-mix(in srgb, var(--amber) 18%, var(--surface)); overflow-wrap: anywhere; }
.notice button { flex: none; }
.empty { margin: auto; text-align: center; color: var(--faint); }
.empty > .icon { width: 56px; height: 56px; stroke-width: 1; }
.empty button:not(.primary) { color: var(--ink); }
.grip { flex: none; height: 5px; background: #1d2430; cursor: row-resize; touch-action: none; outline-offset: -2px; }
.grip:hover { background: var(--accent); }
aside { flex: none; display: flex; flex-direction: column; }
.bar { display: flex; align-items: center; gap: 16px; padding: 0 10px 5px 16px; background: #1d2430; white-space: nowrap; }
.bar h2 { margin: 0; font-size: 12px; }
.bar .hint { overflow: hidden; text-overflow: ellipsis; }
button.stop { min-height: 26px; padding: 0 10px 0 6px; font-size: 12px; font-weight: 600; }
button.stop:disabled { background: none; color: var(--faint); }
/* The delay keeps it from flashing at every quick script. */
button.stop:enabled { border-color: #d33c3c; background: #d33c3c; color: #fff; transition: all .1s .15s; }
.tip, .toast { inset: auto; margin: 0; border: 0; border-radius: 6px; color: #fff; white-space: pre-wrap; box-shadow: 0 4px 16px #0004; }
.tip { max-width: 340px; width: max-content; padding: 4px 9px; background: #343e4e; font-size: 12px; pointer-events: none; }
.toast { top: 58px; right: 16px; max-width: min(560px, 90vw); padding: 9px 14px; background: #343e4e; overflow-wrap: anywhere; }
.toast.note { pointer-events: none; }
.toast.failure { background: #a92525; }

/* The console */
.console { flex: 1; min-height: 0; padding: 8px 16px; overflow: auto; color-scheme: dark; background: #11151c; color: #d5dbe5; font: 13px/1.5 var(--mono); }
.log { white-space: pre-wrap; overflow-wrap: anywhere; }
.log .input { display: block; color: #fff; }
.log .input::before { content: var(--prompt); color: var(--amber); }
.log .result { color: #8fc7ff; }
.log .error { color: #ff9a9a; }
.line { display: flex; gap: 1ch; }
.line span { color: var(--amber); }
.line textarea { flex: 1; min-height: 0; padding: 0; border: 0; border-radius: 0; outline: 0; background: none; color: #fff; resize: none; field-sizing: content; }
.console:focus-within { box-shadow: inset 2px 0 var(--amber); }

/* Dialogs */
dialog { width: min(640px, 94vw); margin-top: 9vh; padding: 20px; border: 1px solid var(--rule); border-radius: 10px; background: var(--surface); color: inherit; box-shadow: 0 16px 48px #0005; }
dialog::backdrop { background: #0b0f1640; }
dialog form { display: flex; flex-direction: column; gap: 12px; }
dialog h2, dialog p { margin: 0; overflow-wrap: anywhere; }
dialog h2 { font-size: 16px; }
dialog footer { display: flex; flex-wrap: wrap; gap: 8px; }
.field > span { display: block; margin-bottom: 4px; color: var(--faint); font-size: 12px; }
.field .row > :first-child { flex: 1; resize: vertical; }
.files { display: flex; flex-direction: column; height: 280px; padding: 4px; overflow: auto; border: 1px solid var(--rule); border-radius: 6px; }
.files button { flex: none; justify-content: start; min-height: 28px; outline-offset: -2px; }
.files .icon { color: var(--faint); }

/* Panels */
.panel { flex: 1; display: flex; flex-direction: column; align-items: start; gap: 16px; height: max-content; min-height: 100%; padding: 16px; }
.panel > .widget { min-width: 320px; padding: 16px; border: 1px solid var(--rule); border-radius: 10px; background: var(--surface); }
.panel.roomy { align-items: stretch; }
.panel > .greedy, .body > .greedy { flex: 1 1 auto; }
.button-box { align-self: stretch; display: grid; grid-template-columns: repeat(auto-fill, minmax(170px, 1fr)); gap: 10px; }
.tile { position: relative; display: flex; }
.tile > :first-child { flex: 1; min-height: 48px; padding-inline: 30px; border-radius: 8px; font-weight: 500; overflow-wrap: anywhere; }
.tile > .quiet { position: absolute; inset: 1px 1px 1px auto; color: var(--faint); opacity: 0; }
.tile:is(:hover, :focus-within) > .quiet { opacity: 1; }
@media (hover: none) { .tile > .quiet { opacity: 1; } }
.tile > .add { padding-inline: 8px; border-style: dashed; background: none; box-shadow: none; color: var(--faint); }

/* Widgets */
.is-box, .is-frame, .is-notebook, .is-unknown, .body { display: flex; flex-direction: column; }
.is-box.horizontal { flex-direction: row; }
.is-grid { display: grid; place-content: start; }
.is-fixed { display: grid; place-items: start; }
.is-fixed > * { grid-area: 1 / 1; }
:is(.horizontal, .is-grid) > :not(.greedy, .upright, .is-box, .is-grid, .is-frame, .is-notebook, .is-image, .is-unknown) { align-self: center; }
.body { flex: 1; gap: 8px; }
.body.scrolls { overflow: auto; }
.is-frame > h3 { margin: 0 0 8px; font-size: 13px; }
.vertical > * + .is-frame > h3 { margin-top: 8px; }
.is-frame > h3:empty { display: none; }
.is-frame > .body:not(.scrolls) { padding: 10px; border: 1px solid var(--rule); border-radius: 8px; }
.is-notebook > .tabs { flex: none; margin-bottom: 10px; box-shadow: inset 0 -1px var(--rule); }
.is-expander > summary { cursor: pointer; font-weight: 600; }
.is-expander > .body { padding-top: 8px; }
.is-separator { border: solid var(--rule); border-width: 1px 0 0; }
.is-separator.upright { border-width: 0 0 0 1px; }
.is-label { white-space: pre-wrap; }
.is-check, .is-radio { display: flex; align-items: center; gap: 6px; min-height: 26px; padding-right: 8px; }
:is(.is-check, .is-radio) input { width: 16px; height: 16px; margin: 0; }
.is-toggle input { position: absolute; opacity: 0; }
.is-toggle:has(:checked) { border-color: var(--accent); background: var(--wash); color: var(--accent); }
.is-toggle:has(:focus-visible) { outline: 2px solid var(--accent); outline-offset: 1px; }
.is-combo, .is-console { display: flex; }
.is-combo > * { flex: 1; }
.is-slider { display: flex; align-items: center; gap: 10px; min-height: 26px; }
.is-slider input { flex: 1; min-width: 130px; margin: 0; }
.readout { text-align: end; font-variant-numeric: tabular-nums; color: var(--faint); }
.is-slider.upright { flex-direction: column-reverse; gap: 4px; }
.is-slider.upright input { min-width: 0; min-height: 110px; writing-mode: vertical-lr; }
.is-slider.up input { direction: rtl; }
.is-slider.upright .readout { text-align: center; }
.is-progress { width: auto; min-width: 130px; }
.is-image { display: flex; align-items: center; justify-content: center; }
.is-image.missing { min-width: 32px; border-radius: 6px; background: var(--page); color: var(--faint); }
.is-unknown { justify-content: center; gap: 8px; padding: 8px 12px; border: 1px dashed var(--edge); border-radius: 6px; }
.is-display { position: relative; min-width: 200px; min-height: 200px; border-radius: 8px; background: #000; }
.is-display canvas { position: absolute; width: 100%; height: 100%; border-radius: inherit; object-fit: contain; cursor: grab; touch-action: none; }
.is-display > button { position: absolute; inset: 0; width: max-content; height: max-content; margin: auto; }
.is-text { min-width: 200px; min-height: 100px; resize: none; }
.is-table, .is-canvas, .is-console { min-width: 200px; min-height: 100px; contain: size; overflow: auto; border: 1px solid var(--edge); border-radius: 6px; }
.barred:is(.is-text, .is-table, .is-canvas), .barred > .body.scrolls, .body.scrolls:has(> .barred.is-box) { overflow: scroll; }
.is-canvas svg { display: block; }
.is-table table { width: 100%; border-collapse: collapse; }
.is-table :is(th, td) { height: 28px; padding: 3px 12px; text-align: start; white-space: pre; }
.is-table th { position: sticky; top: 0; background: var(--page); font-size: 13px; }
.is-table td { border-bottom: 1px solid var(--rule); }
.is-table [aria-selected=true] { background: var(--wash); color: var(--accent); }
[role=treegrid] td:first-child { padding-left: 4px; }
[role=treegrid] td > * { margin-right: 6px; vertical-align: middle; }
[role=treegrid] .twisty { display: inline-flex; width: 22px; min-height: 22px; margin-right: 2px; padding: 0; color: var(--faint); }
.twisty .icon, .is-menu > button > :last-child { width: 14px; height: 14px; }
[aria-expanded=true] .twisty .icon { rotate: 90deg; }
.is-menu > button { border-color: transparent; background: none; box-shadow: none; padding-inline: 10px; }
.is-menu > button > :last-child { rotate: 90deg; color: var(--faint); }
.is-menu:has(> :popover-open) > button { background: var(--wash); }
.menu { inset: auto; min-width: 160px; max-height: 100vh; margin: 0; padding: 4px; border: 1px solid var(--edge); border-radius: 8px; background: var(--raised); color: inherit; box-shadow: 0 4px 16px #0003; }
.menu > :is(button, label), .menu > .is-menu > button { display: flex; justify-content: start; width: 100%; min-height: 32px; padding-inline: 10px; border: 0; border-radius: 6px; background: none; box-shadow: none; }
.menu > :is(button:enabled, label):hover, .menu > .is-menu > button:hover { background: var(--wash); }
.menu > .is-menu > button > :last-child { margin-left: auto; rotate: none; }
.menu > .is-separator { margin-block: 4px !important; }
`;
