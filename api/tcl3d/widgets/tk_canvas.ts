import { BilletError, invalid } from "../../../ffi/billet_error.ts";
import type { CanvasItem } from "../../panel/widget.ts";
import { method, type Methods } from "../../tcl/declare.ts";
import { pairsOf, parseList } from "../../tcl/list.ts";
import { parseNumber, parseNumbers } from "../../tcl/numbers.ts";
import { cssColor, TkWidget } from "./tk_widget.ts";

/** For each type of item: the least and the most coordinates, and Tk's default colours. */
const TYPES: Record<CanvasItem["type"], [least: number, most: number, paint: Partial<CanvasItem>]> = {
  line: [4, Infinity, { fill: "#000000" }],
  polygon: [4, Infinity, { fill: "#000000" }],
  rectangle: [4, 4, { outline: "#000000" }],
  oval: [4, 4, { outline: "#000000" }],
  text: [2, 2, { fill: "#000000", anchor: "center" }],
};

interface Entry {
  id: number;
  tags: string[];
  item: CanvasItem;
}

/** Tk's `canvas`, with lines, polygons, rectangles, ovals and text. */
export class TkCanvas extends TkWidget<"canvas"> {
  #entries: Entry[] = [];
  #lastId = 0;

  protected methods(): Methods<unknown> {
    return {
      create: method("type coordinate… [option value…]", (_, [type, ...words]) => this.#create(type, words)),
      coords: method("tagOrId [coordinate…]", (_, [tag, ...words]) => {
        const item = this.#find(tag)[0]?.item;
        if (!item || words.length === 0) {
          return item?.coords.map((value) => Number.isInteger(value) ? `${value}.0` : value);
        }
        item.coords = coordinates(item.type, words);
        this.#changed([item]);
      }),
      move: method("tagOrId dx,dy:number", (_, [tag, by]) => {
        const items = this.#find(tag).map(({ item }) => item);
        for (const item of items) item.coords = item.coords.map((value, at) => value + by[at % 2]);
        this.#changed(items);
      }),
      itemconfigure: method("tagOrId option value…", (_, [tag, ...words]) => {
        for (const entry of this.#find(tag)) configureItem(entry, words);
        this.#changed([]);
      }),
      delete: method("[tagOrId…]", (_, tags) => {
        const gone = new Set(tags.flatMap((tag) => this.#find(tag)));
        this.#entries = this.#entries.filter((entry) => !gone.has(entry));
        this.update({ items: this.#entries.map(({ item }) => item) });
      }),
      find: method("search:all|withtag [tagOrId]", (_, [, tag = "all"]) => this.#find(tag).map(({ id }) => id)),
    };
  }

  protected override apply(option: string, value: string): void {
    if (option === "-background" || option === "-bg") return this.update({ background: cssColor(value) ?? "" });
    if (option !== "-scrollregion") return super.apply(option, value);
    const [, , right, bottom] = parseNumbers(value, option, 4);
    this.update({ size: [right, bottom] });
  }

  #create(word: string, words: string[]): number {
    const type = (Object.keys(TYPES) as CanvasItem["type"][]).find((name) => word !== "" && name.startsWith(word));
    if (!type) {
      throw new BilletError("unsupported", `bad item type "${word}": must be ${Object.keys(TYPES).join(", ")}`);
    }
    const split = [...words, "-end"].findIndex((each) => /^-[a-z]/.test(each));
    const item = { ...TYPES[type][2], type, coords: coordinates(type, words.slice(0, split)) };
    const entry = { id: this.#lastId + 1, tags: [], item };
    configureItem(entry, words.slice(split));
    this.#entries.push(entry);
    this.widget.items.push(item);
    this.#changed([item]);
    return ++this.#lastId;
  }

  #find(tag: string): Entry[] {
    return this.#entries.filter(({ id, tags }) => tag === "all" || tag === String(id) || tags.includes(tag));
  }

  /** Lets the page scroll as far as the items that have been placed. */
  #changed(placed: CanvasItem[]): void {
    const size: [number, number] = [...this.widget.size];
    for (const { coords, text = "", width = 1 } of placed) {
      const reach = text ? [8 * text.length, 20] : [width, width];
      coords.forEach((value, at) => size[at % 2] = Math.max(size[at % 2], value + reach[at % 2]));
    }
    this.update({ size });
  }
}

function coordinates(type: CanvasItem["type"], words: string[]): number[] {
  const values = words.flatMap((word) => parseList(word)).map((word) => parseNumber(word, "a coordinate"));
  const [least, most] = TYPES[type];
  if (values.length >= least && values.length <= most && values.length % 2 === 0) return values;
  throw invalid(
    `wrong # coordinates: a ${type} takes ${least}${most > least ? " or more, in pairs" : ""}, not ${values.length}`,
  );
}

function configureItem(entry: Entry, words: string[]): void {
  const { item } = entry;
  for (const [option, value] of pairsOf(words)) {
    if (option === "-fill") item.fill = cssColor(value);
    else if (option === "-outline") item.outline = cssColor(value);
    else if (option === "-width") item.width = parseNumber(value, option);
    else if (option === "-text") item.text = value;
    else if (option === "-anchor") item.anchor = value;
    else if (option === "-tags" || option === "-tag") entry.tags = parseList(value);
    else if (option !== "-font") {
      throw new BilletError(
        "unsupported",
        `bad option "${option}": must be -anchor, -fill, -font, -outline, -tags, -text or -width`,
      );
    }
  }
}
