/// <reference lib="dom" />

/** Strokes on a square of 24. */
export const ICON_PATHS: Record<string, string> = {
  billet: "M12 2.5 20.5 7v10L12 21.5 3.5 17V7zM3.5 7 12 11.5 20.5 7M12 11.5v10",
  add: "M12 5v14M5 12h14",
  remove: "M5 12h14",
  close: "M6 6l12 12M18 6 6 18",
  apply: "M5 13l4 4L19 7",
  up: "M12 19V5M6 11l6-6 6 6",
  down: "M12 5v14M6 13l6 6 6-6",
  back: "M19 12H5M11 6l-6 6 6 6",
  forward: "M5 12h14M13 6l6 6-6 6",
  home: "M3 11l9-8 9 8M5 10v10h5v-6h4v6h5V10",
  open: "M3 19V5h6l2 3h10v11z",
  file: "M6 3h8l4 4v14H6zM14 3v4h4",
  save: "M4 4h13l3 3v13H4zM8 4v5h7V4M8 20v-6h8v6",
  copy: "M9 9h11v11H9zM5 15H4V4h11v1",
  edit: "M4 20l1-4L16 5l3 3L8 19zM14 7l3 3",
  preferences: "M4 7h9M17 7h3M4 17h3M11 17h9M15 4v6M9 14v6",
  delete: "M4 7h16M9 7V4h6v3M6 7l1 13h10l1-13",
  play: "M7 4l13 8-13 8z",
  pause: "M8 5v14M16 5v14",
  stop: "M6 6h12v12H6z",
  record: "M12 6a6 6 0 1 0 0 12 6 6 0 0 0 0-12",
  refresh: "M20 12a8 8 0 1 1-3-6.2M18 2v5h-5",
  find: "M10 4a6 6 0 1 0 0 12 6 6 0 0 0 0-12M15 15l6 6",
  "zoom-in": "M10 4a6 6 0 1 0 0 12 6 6 0 0 0 0-12M15 15l6 6M7 10h6M10 7v6",
  "zoom-out": "M10 4a6 6 0 1 0 0 12 6 6 0 0 0 0-12M15 15l6 6M7 10h6",
  more: "M9 6l6 6-6 6",
  menu: "M4 7h16M4 12h16M4 17h16",
  image: "M3 5h18v14H3zM3 16l5-5 5 5 3-3 5 5",
};

/** Other words by which GTK and icon themes name the same pictures. */
export const ICON_SYNONYMS: Record<string, string> = {
  previous: "back",
  undo: "back",
  next: "forward",
  redo: "forward",
  ok: "apply",
  yes: "apply",
  cancel: "close",
  no: "close",
  quit: "close",
  new: "file",
  folder: "open",
  directory: "open",
  execute: "play",
  start: "play",
  run: "play",
  clear: "delete",
  search: "find",
  properties: "preferences",
};

/** The picture for one of our names, a stock item such as `gtk-go-up`, or a theme's name such as `document-open`. */
export function icon(name: string): SVGSVGElement {
  const known = (word: string): boolean => Object.hasOwn(ICON_PATHS, word) || Object.hasOwn(ICON_SYNONYMS, word);
  const word = /zoom-(in|out)/.exec(name)?.[0] ?? name.split("-").findLast(known) ?? "image";
  const picture = svg("svg", { viewBox: "0 0 24 24", class: "icon", "aria-hidden": "true" });
  picture.append(svg("path", { d: ICON_PATHS[ICON_SYNONYMS[word] ?? word] }));
  return picture;
}

export function svg<Tag extends keyof SVGElementTagNameMap>(
  tag: Tag,
  attributes: Record<string, string | number>,
): SVGElementTagNameMap[Tag] {
  const element = document.createElementNS("http://www.w3.org/2000/svg", tag);
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, String(value));
  return element;
}
