/// <reference lib="dom" />
import type { Question } from "../protocol.ts";
import { type Child, el, field, textButton } from "./dom.ts";

export interface DialogParts {
  title: string;
  body: Child[];
  /** The label of the button that Enter presses. */
  accept: string;
  /** Resolves to whether the dialog may close. */
  onAccept?(): boolean | Promise<boolean>;
  /** The fields whose changes are not to be dropped without a question. */
  guarded?: (HTMLInputElement | HTMLTextAreaElement)[];
  /** Buttons at the left. `close` dismisses the dialog. */
  extras?(close: () => void): Child[];
}

/** Shows a modal dialog, and resolves to whether it was accepted. */
export function showDialog(parts: DialogParts): Promise<boolean> {
  const { title, body, accept, onAccept = () => true, guarded = [], extras } = parts;
  const dialog = el("dialog", { ariaLabel: title });
  // The `close` event comes later, so it would leave a dismissed dialog in the page for a moment.
  const dismiss = (answer: string): void => {
    dialog.close(answer);
    dialog.remove();
  };
  const close = (): void => dismiss("");
  const starts = guarded.map(({ value }) => value);
  const changed = (): boolean => guarded.some(({ value }, index) => value !== starts[index]);
  const cancel = async (): Promise<void> => {
    const question = { title: "Discard your changes?", text: "They have not been applied.", accept: "Discard" };
    if (!changed() || await confirmAction(question)) close();
  };
  // A browser lets a page refuse only every other `cancel` event, so the key is taken before that.
  dialog.onkeydown = (event) => void (event.key === "Escape" && (event.preventDefault(), cancel()));
  dialog.oncancel = (event) => (event.preventDefault(), cancel());
  const leaving = (event: Event): void => void (changed() && event.preventDefault());
  addEventListener("beforeunload", leaving);
  const footer = el(
    "footer",
    {},
    ...extras?.(close) ?? [],
    el("span", { className: "spacer" }),
    textButton("Cancel", cancel),
    el("button", { type: "submit", className: "primary" }, accept),
  );
  const form = el("form", {}, el("h2", {}, title), ...body, footer);
  form.onsubmit = async (event) => {
    event.preventDefault();
    // A second Enter must not add a second button.
    if (form.ariaBusy) return;
    form.ariaBusy = "true";
    if (await onAccept()) dismiss("accepted");
    form.ariaBusy = null;
  };
  form.onkeydown = ({ key, ctrlKey, metaKey }) =>
    void (key === "Enter" && (ctrlKey || metaKey) && form.requestSubmit());
  dialog.append(form);
  document.body.append(dialog);
  dialog.showModal();
  return new Promise((resolve) => {
    dialog.onclose = () => {
      removeEventListener("beforeunload", leaving);
      dialog.remove();
      resolve(dialog.returnValue === "accepted");
    };
  });
}

export function confirmAction({ title, text, accept }: Question): Promise<boolean> {
  return showDialog({ title, body: [el("p", {}, text)], accept });
}

export interface ScriptEdit {
  title: string;
  /** Left out for a widget of a Glade file, whose label is Glade's. */
  label?: string;
  script: string;
  run(script: string): void;
  apply(label: string, script: string): Promise<boolean>;
  extras?: DialogParts["extras"];
}

/** Lets the user edit, try and apply a script. */
export function editScript({ title, label, script, run, apply, extras }: ScriptEdit): Promise<boolean> {
  const labelInput = el("input", { value: label ?? "", required: true });
  const scriptInput = el("textarea", { className: "code", value: script, rows: 12, spellcheck: false, wrap: "off" });
  const hint = el("p", { className: "hint" }, "Ctrl+Enter applies.");
  return showDialog({
    title,
    body: [label !== undefined && field("Label", labelInput), field("Script", scriptInput), hint],
    accept: "Apply",
    guarded: [labelInput, scriptInput],
    onAccept: () => apply(labelInput.value, scriptInput.value),
    extras: (close) => [textButton("Run", () => run(scriptInput.value)), ...extras?.(close) ?? []],
  });
}
