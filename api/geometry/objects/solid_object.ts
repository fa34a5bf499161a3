import type {
  ClineObject,
  EhyObject,
  EllObject,
  EpaObject,
  EtoObject,
  HrtObject,
  HypObject,
  MetaballObject,
  PartObject,
  RhcObject,
  RpcObject,
  SuperellObject,
  TgcObject,
  TorObject,
} from "./analytic.ts";
import type { Arb8Object, ArbnObject, ArsObject, BotObject, HalfObject, NmgObject } from "./faceted.ts";
import type { BrepObject, BsplineObject } from "./nurbs.ts";
import type {
  ConstraintObject,
  DatumObject,
  GripObject,
  JointObject,
  MaterialObject,
  PntsObject,
  ScriptObject,
  SubmodelObject,
} from "./records.ts";
import type { DspObject, EbmObject, VolObject } from "./sampled.ts";
import type { AnnotObject, ExtrudeObject, PipeObject, RevolveObject, SketchObject } from "./swept.ts";

/** The parameters of any geometry record but a combination, told apart by `type`. Lengths are millimetres. */
export type SolidObject =
  | AnnotObject
  | Arb8Object
  | ArbnObject
  | ArsObject
  | BotObject
  | BrepObject
  | BsplineObject
  | ClineObject
  | ConstraintObject
  | DatumObject
  | DspObject
  | EbmObject
  | EhyObject
  | EllObject
  | EpaObject
  | EtoObject
  | ExtrudeObject
  | GripObject
  | HalfObject
  | HrtObject
  | HypObject
  | JointObject
  | MaterialObject
  | MetaballObject
  | NmgObject
  | PartObject
  | PipeObject
  | PntsObject
  | RevolveObject
  | RhcObject
  | RpcObject
  | ScriptObject
  | SketchObject
  | SubmodelObject
  | SuperellObject
  | TgcObject
  | TorObject
  | VolObject;
