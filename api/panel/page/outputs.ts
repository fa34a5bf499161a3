/// <reference lib="dom" />
import type { CanvasItem, WidgetOf } from "../widget.ts";
import { el } from "./dom.ts";
import { icon, svg } from "./icons.ts";
import type { View } from "./view.ts";

export function labelView(label: WidgetOf<"label">): View<typeof label> {
  const element = el("span", { className: label.bold ? "bold" : "" });
  element.style.textAlign = label.align < 0.25 ? "start" : label.align > 0.75 ? "end" : "center";
  return { element, show: ({ value }) => element.textContent = value };
}

export function progressView(progress: WidgetOf<"progress">): View<typeof progress> {
  const element = el("progress", { max: 1 });
  return { element, control: element, show: ({ value }) => element.value = value };
}

export function imageView(image: WidgetOf<"image">): View<typeof image> {
  const [element, picture] = [el("span"), el("img", { draggable: false })];
  return {
    element,
    show({ dataUrl, value, icon: name }): void {
      if (dataUrl) Object.assign(picture, { src: dataUrl, alt: value });
      element.classList.toggle("missing", !dataUrl && (!name || name.includes("missing")));
      element.replaceChildren(dataUrl ? picture : icon(name ?? ""));
    },
  };
}

export function canvasView(canvas: WidgetOf<"canvas">): View<typeof canvas> {
  const element = el("div", { tabIndex: 0, role: "img" });
  return {
    element,
    control: element,
    show({ items, size: [width, height], background }): void {
      const picture = svg("svg", { width, height });
      for (const item of items) picture.append(canvasShape(item));
      element.style.backgroundColor = background;
      element.replaceChildren(picture);
    },
  };
}

export function canvasShape(
  { type, coords, fill = "none", outline = "none", width = 1, text, anchor }: CanvasItem,
): SVGElement {
  const [x, y, x2, y2] = coords;
  const paint = { fill, stroke: outline, "stroke-width": width };
  const [across, down] = [Math.abs(x2 - x), Math.abs(y2 - y)];
  switch (type) {
    case "line":
      return svg("polyline", { ...paint, points: coords.join(" "), fill: "none", stroke: fill });
    case "polygon":
      return svg("polygon", { ...paint, points: coords.join(" ") });
    case "rectangle":
      return svg("rect", { ...paint, x: Math.min(x, x2), y: Math.min(y, y2), width: across, height: down });
    case "oval":
      return svg("ellipse", { ...paint, cx: (x + x2) / 2, cy: (y + y2) / 2, rx: across / 2, ry: down / 2 });
    case "text": {
      const point = anchor === "center" ? "" : anchor ?? "";
      const label = svg("text", {
        x,
        y,
        fill,
        "text-anchor": point.includes("w") ? "start" : point.includes("e") ? "end" : "middle",
        "dominant-baseline": point.includes("n")
          ? "text-before-edge"
          : point.includes("s")
          ? "text-after-edge"
          : "central",
      });
      label.textContent = text ?? "";
      return label;
    }
  }
}
