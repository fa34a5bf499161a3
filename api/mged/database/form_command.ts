/** MGED's `form`. */
import { Database } from "../../geometry/database.ts";
import { getTclForm } from "../../geometry/database/tcl_form.ts";
import { prototype } from "../../geometry/edit/prototype.ts";
import type { SessionCommand } from "../../host/session.ts";
import { command } from "../../tcl/declare.ts";
import { parseList } from "../../tcl/list.ts";

const COMBINATION =
  "region {%s} id {%d} air {%d} los {%d} GIFTmater {%d} rgb {%d %d %d} shader {%s} material {%s} inherit {%s} tree {%s}";

export const formCommand: SessionCommand = command("form type", {
  summary: "Gives the parameters that `get` and `put` use for a type, each with a pattern for its value.",
  differences: "It knows combinations and the types that `make` knows. A list of any length is `%s`.",
  run([type]) {
    if (type === "comb") return COMBINATION;
    using scratch = Database.inMemory();
    scratch.put(type, prototype(type));
    return parseList(getTclForm(scratch, type)).slice(1).map((word, at) => {
      if (at % 2 === 0) return word;
      const parts = parseList(word);
      return parts.length > 0 && parts.every((part) => Number.isFinite(Number(part))) ? parts.map(() => "%f") : "%s";
    });
  },
});
