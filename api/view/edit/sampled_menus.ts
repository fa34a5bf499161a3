/** The menus of the solids that take their shape from a file or an array. */
import { checkGeometry } from "../../geometry/edit/errors.ts";
import { IDENTITY, multiply, transformVector } from "../../geometry/math/matrix.ts";
import { AXES, type Axis, length } from "../../geometry/math/vector.ts";
import type { DspObject, EbmObject, Vec3, VolObject } from "../../geometry/objects/mod.ts";
import { type Menu, scalar, type SizeItem, wholeNumbers, type WordsItem } from "./menu.ts";

function dataName(label: string): WordsItem<{ dataName: string }> {
  return { kind: "words", label, set: ({ solid }, words) => void (solid.dataName = words.join(" ")) };
}

function threshold(label: string, field: "low" | "high"): WordsItem<VolObject> {
  return { kind: "words", label, set: ({ solid }, words) => void ([solid[field]] = wholeNumbers(words, 1, 0, 255)) };
}

export const volMenu: Menu<VolObject> = {
  title: "VOL MENU",
  items: [
    dataName("File Name"),
    {
      kind: "words",
      label: "File Size (X Y Z)",
      set: ({ solid }, words) => void ([solid.width, solid.length, solid.height] = wholeNumbers(words, 3, 1)),
    },
    {
      kind: "words",
      label: "Voxel Size (X Y Z)",
      set({ solid }, words, mmPerUnit) {
        checkGeometry(
          words.length === 3 && words.every((word) => Number(word) > 0),
          "this takes three lengths above zero",
        );
        solid.cellSize = words.map((word) => Number(word) * mmPerUnit) as Vec3;
      },
    },
    threshold("Threshold (low)", "low"),
    threshold("Threshold (hi)", "high"),
  ],
};

export const ebmMenu: Menu<EbmObject> = {
  title: "EBM MENU",
  items: [dataName("File Name"), {
    kind: "words",
    label: "File Size (W N)",
    set: ({ solid }, words) => void ([solid.width, solid.length] = wholeNumbers(words, 2, 1)),
  }, scalar("Extrude Depth", "height")],
};

/** Sets the length of one cell, or of one step of height. */
function cellSize(label: string, axis: Axis): SizeItem<DspObject> {
  const get = ({ solid }: { solid: DspObject }): number =>
    length(transformVector(solid.matrix ?? IDENTITY, AXES[axis]));
  return {
    kind: "length",
    label,
    get,
    set(draft, value) {
      draft.solid.matrix = multiply(draft.solid.matrix, IDENTITY.with(5 * "xyz".indexOf(axis), value / get(draft)));
    },
  };
}

export const dspMenu: Menu<DspObject> = {
  title: "DSP MENU",
  items: [dataName("Name"), cellSize("Set X", "x"), cellSize("Set Y", "y"), cellSize("Set ALT", "z")],
};
