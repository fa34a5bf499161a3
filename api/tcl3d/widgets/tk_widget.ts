/** What the commands of all scrolled widgets share: methods and options in the manner of Tk. */
import { BilletError, invalid } from "../../../ffi/billet_error.ts";
import type { Panel } from "../../panel/panel.ts";
import type { Widget, WidgetOf } from "../../panel/widget.ts";
import { type Form, method, type Methods, subcommands } from "../../tcl/declare.ts";
import { pairsOf } from "../../tcl/list.ts";
import { parseInteger } from "../../tcl/numbers.ts";
import { formatColor, parseColor } from "../colors.ts";

/** The size of a character, for widths and heights that Tk counts in them. */
const CHARACTER = { width: 8, height: 20 };

/** A widget of a panel, as a script sees it. */
export abstract class TkWidget<Kind extends Widget["kind"] = Widget["kind"]> {
  protected readonly options = new Map<string, string>();
  readonly #panel: Panel;
  readonly #name: string;

  constructor(panel: Panel, name: string) {
    this.#panel = panel;
    this.#name = name;
  }

  /** The form of its command. */
  get form(): Form<unknown> {
    const methods: Methods<unknown> = {
      cget: method("option", (_, [option]) => this.options.get(option)),
      configure: method("option value…", (_, words) => this.configure(words)),
      ...this.methods(),
    };
    return subcommands(() => undefined, methods, { unknown: "unsupported" });
  }

  /** Sets options. Those for looks that the page's theme decides are only kept for `cget`. */
  configure(words: string[]): void {
    for (const [option, value] of pairsOf(words)) {
      if (!option.startsWith("-")) throw invalid(`unknown option "${option}"`);
      if (/(variable|command)$/.test(option)) throw new BilletError("unsupported", `panel widgets have no ${option}`);
      this.apply(option, value);
      this.options.set(option, value);
    }
  }

  protected get widget(): WidgetOf<Kind> {
    return this.#panel.widget(this.#name) as WidgetOf<Kind>;
  }

  protected update(fields: Partial<Widget>): void {
    this.#panel.update(this.#name, fields);
  }

  protected apply(option: string, value: string): void {
    if (option !== "-width" && option !== "-height") return;
    const side = option === "-width" ? "width" : "height";
    const unit = this.widget.kind === "text" || this.widget.kind === "table" ? CHARACTER[side] : 1;
    this.update({ place: { ...this.widget.place, [side]: unit * parseInteger(value, option) } });
  }

  protected abstract methods(): Methods<unknown>;
}

/** A frame, which only holds other widgets. */
export class TkFrame extends TkWidget<"box"> {
  protected methods(): Methods<unknown> {
    return {};
  }
}

/** A colour of Tk as one of CSS. The empty string is no colour. */
export function cssColor(color: string): string | undefined {
  return color === "" ? undefined : formatColor(parseColor(color).slice(0, 3));
}
