import assert from "node:assert/strict";
import { Panel, PanelBoard, parseXnm, xnmAt } from "../../api/panel/mod.ts";
import { scratch } from "../support/scratch.ts";
import { FIXTURES } from "./support.ts";

Deno.test("a libglade panel has its widgets, scripts and saved inputs", async () => {
  const panel = await Panel.open(`${FIXTURES}/stage.gtf`);
  assert.deepEqual([panel.name, panel.modified, panel.warnings], ["Stage", false, []]);
  assert.deepEqual(["travel_label", "travel", "units", "go"].map((name) => panel.get(name)), [
    "Travel & return:",
    "12.5",
    "µm",
    "Forward",
  ]);
  assert.partialDeepStrictEqual(panel.widget("travel"), {
    kind: "spin",
    max: 50,
    step: 0.5,
    place: { cell: [1, 0, 2, 1], expand: [false, true] },
  });
  assert.equal(panel.widget("spare").visible, false);
  assert.equal(panel.scripts.get("go"), 'puts "move [gemtcl_get travel] \\\n[gemtcl_get units]"');
});

Deno.test("a GtkBuilder panel follows its adjustments, models, groups and packing", async () => {
  const panel = await Panel.open(`${FIXTURES}/laser.ui`);
  const expected = { passes: "2", power: "10.000000", gas: "Argon", lens: "100 mm", mode: "Mode", beam: "#ff0010" };
  for (const [name, value] of Object.entries(expected)) assert.equal(panel.get(name), value);
  assert.partialDeepStrictEqual(panel.widget("pages"), { tabs: ["Beam", "More"] });
  assert.partialDeepStrictEqual(panel.widget("calendar"), { kind: "unknown", className: "GtkCalendar" });
  assert.deepEqual(panel.widget("bar").children.map(({ name }) => name), ["lamp", "status", "fire"]);
  assert.deepEqual([panel.get("cut"), panel.get("etch")], ["1", "0"]);
  panel.set("etch", true);
  assert.deepEqual([panel.get("cut"), panel.get("etch")], ["0", "1"]);
  panel.set("passes", 99);
  assert.equal(panel.get("passes"), "9");
  const refused: [string, string, RegExp][] = [
    ["passes", "many", /"passes" takes a number, not "many"/],
    ["gas", "Neon", /one of Argon, Helium/],
    ["fan", "perhaps", /0 or 1/],
    ["grid", "1", /no such value/],
    ["nothing", "1", /no widget "nothing"/],
    ["lamp", "gone.png", /cannot read the image gone.png/],
    ["lamp", "laser.ui", /cannot show laser.ui as an image/],
  ];
  for (const [name, value, message] of refused) assert.throws(() => panel.set(name, value), { message });
});

Deno.test("GTK 4's inline children, layouts and models are read", async () => {
  using temp = scratch();
  const property = (name: string, value: string) => `<property name="${name}">${value}</property>`;
  const object = (type: string, id: string, ...body: string[]) =>
    `<object class="Gtk${type}" id="${id}">${body.join("")}</object>`;
  const cell = (widget: string) => `<child>${widget}</child>`;
  const grid = object(
    "Grid",
    "grid",
    cell(object("Scale", "zoom", property("adjustment", object("Adjustment", "a", property("value", "3"))))),
    cell(object("CheckButton", "one", `<layout>${property("column", "1")}${property("row-span", "2")}</layout>`)),
    cell(object("CheckButton", "two", property("group", "one"), property("active", "1"))),
    cell(
      object(
        "DropDown",
        "size",
        property("selected", "0"),
        property("model", object("StringList", "s", "<items><item>M6</item></items>")),
      ),
    ),
  );
  Deno.writeTextFileSync(temp.path("a.ui"), `<interface>${object("Window", "w", property("child", grid))}</interface>`);
  const panel = await Panel.open(temp.path("a.ui"));
  assert.deepEqual(["zoom", "one", "two", "size"].map((name) => panel.get(name)), ["3.000000", "0", "1", "M6"]);
  assert.partialDeepStrictEqual(panel.widget("one"), { kind: "radio", place: { cell: [1, 0, 1, 2] } });
});

Deno.test("saving keeps everything but passwords, and finds the Glade file from its new place", async () => {
  using temp = scratch();
  const panel = await Panel.open(`${FIXTURES}/laser.ui`);
  await assert.rejects(panel.save(), { message: /has no file yet/ });
  const values = { operator: 'A "B" \\ C', power: "12.500000", gas: "Helium", etch: "1", fan: "1", program: "/a b" };
  for (const [name, value] of Object.entries({ ...values, password: "swordfish" })) panel.set(name, value);
  panel.setScript("fire", 'puts "a\\tb"\n# }');
  panel.buttons = [{ label: "7", script: "" }];
  assert.equal(panel.modified, true);
  await panel.save(temp.path("laser.gtf"));
  assert.equal(panel.modified, false);
  assert.doesNotMatch(Deno.readTextFileSync(temp.path("laser.gtf")), /swordfish/);

  const again = await Panel.open(temp.path("laser.gtf"));
  for (const [name, value] of Object.entries({ ...values, cut: "0" })) assert.equal(again.get(name), value);
  assert.deepEqual([again.scripts, again.buttons, again.gladeFile], [panel.scripts, panel.buttons, panel.gladeFile]);
});

Deno.test("saving replaces the file whole, through a link, and keeps keys that it does not know", async () => {
  using temp = scratch();
  const original = "name => Old  author => { team => optics }";
  Deno.writeTextFileSync(temp.path("real.gtf"), original, { mode: 0o600 });
  Deno.symlinkSync(temp.path("real.gtf"), temp.path("link.gtf"));
  Deno.linkSync(temp.path("real.gtf"), temp.path("before.gtf"));
  const panel = await Panel.open(temp.path("link.gtf"));
  panel.name = "New";
  Deno.mkdirSync(temp.path("folder.gtf"));
  await assert.rejects(panel.save(temp.path("folder.gtf")), { code: "io", message: /cannot write/ });
  assert.equal(panel.modified, true);
  await panel.save();
  const saved = parseXnm(Deno.readFileSync(temp.path("real.gtf")));
  assert.deepEqual([saved.get("name"), xnmAt(saved, "author:team")], ["New", "optics"]);
  assert.equal(Deno.readTextFileSync(temp.path("before.gtf")), original);
  assert.equal(Deno.statSync(temp.path("real.gtf")).mode! & 0o777, 0o600);
  assert.equal([...Deno.readDirSync(temp.folder)].length, 4);
});

Deno.test("comments and unknown keys stay with their rows, however those move, and saving again changes nothing", async () => {
  using temp = scratch();
  const path = temp.path("a.gtf");
  Deno.writeTextFileSync(
    path,
    `# The rig\r\nauthor => "# me" # who\r\nname => # short\n Rig
    buttons => [ # the box
      {label => A script => a colour => red} # first
      # second
      {label => B # inside
       script => b}
      # doomed
      {label => C script => c}
    ]
    # the end`,
  );
  const panel = await Panel.open(path);
  panel.buttons = [{ label: "Bee", script: "b" }, { label: "N", script: "n" }, { label: "A", script: "aa" }];
  await panel.save();
  const saved = Deno.readTextFileSync(path);
  assert.equal(
    saved.replace(/\n\s*/g, "|"),
    '# The rig|author => "# me"  # who|name => "Rig"  # short|buttons => [|# second|{|label => "Bee"  # inside|' +
      'script => "b"|}|{|label => "N"|script => "n"|}|# the box|{|label => "A"|script => "aa"|colour => "red"|}  # first|' +
      "# doomed|]|use_glade => 0|glade_scripts => [|]|glade_inputs => [|]|# the end|",
  );
  await (await Panel.open(path)).save();
  assert.equal(Deno.readTextFileSync(path), saved);
});

Deno.test("a widget with no id has the name that the first release saved it under, also after a menu", async () => {
  using temp = scratch();
  Deno.writeTextFileSync(temp.path("a.ui"), Deno.readTextFileSync(`${FIXTURES}/stock.ui`).replace(' id="code"', ""));
  Deno.writeTextFileSync(
    temp.path("a.gtf"),
    "use_glade => 1 glade_filename => a.ui glade_inputs => [{name => GtkEntry-4 value => 123456}]",
  );
  assert.equal((await Panel.open(temp.path("a.gtf"))).get("GtkEntry-4"), "123456");
});

Deno.test("a panel is not saved over its own Glade file", async () => {
  using temp = scratch();
  Deno.copyFileSync(`${FIXTURES}/stage.glade`, temp.path("stage.glade"));
  await assert.rejects((await Panel.open(temp.path("stage.glade"))).save(temp.path("stage.glade")), /input/);
  assert.deepEqual(Deno.readFileSync(temp.path("stage.glade")), Deno.readFileSync(`${FIXTURES}/stage.glade`));
});

Deno.test("a panel saved on Windows loads: line ends, encodings and a path of that machine", async () => {
  using temp = scratch();
  Deno.copyFileSync(`${FIXTURES}/stage.glade`, temp.path("stage.glade"));
  const text = Deno.readTextFileSync(`${FIXTURES}/stage.gtf`).replace("Stage", "Bühne").replaceAll("\n", "\r\n")
    .replace("stage.glade", String.raw`C:\\Panels\\stage.glade`);
  const codes = [...text].map((character) => character.charCodeAt(0));
  const { scripts } = await Panel.open(`${FIXTURES}/stage.gtf`);
  const encodings = [new TextEncoder().encode(`\ufeff${text}`), codes, [
    0xff,
    0xfe,
    ...codes.flatMap((code) => [code, 0]),
  ]];
  for (const bytes of encodings) {
    Deno.writeFileSync(temp.path("stage.gtf"), Uint8Array.from(bytes));
    const panel = await Panel.open(temp.path("stage.gtf"));
    assert.deepEqual([panel.name, panel.scripts, panel.get("travel")], ["Bühne", scripts, "12.5"]);
  }
});

Deno.test("bad files are refused by name and cause, and entities are not expanded", async () => {
  using temp = scratch();
  const cases: [string, string, RegExp][] = [
    ["a.gtf", "name => {", /a\.gtf: xnm syntax error at line 1/],
    ["b.gtf", "colour => red", /has none of name, use_glade/],
    ["c.gtf", "buttons => [Go]", /buttons must be an array of tables/],
    ["e.glade", "<html/>", /expected <glade-interface> or <interface>, found <html>/],
    ["f.glade", "<interface><object>", /f\.glade: bad XML/],
    ["g.glade", '<!DOCTYPE interface [<!ENTITY word "text">]><interface>&word;</interface>', /entity isn't defined/],
    [
      "h.glade",
      `<interface>${"<object><child>".repeat(9000)}${"</child></object>".repeat(9000)}</interface>`,
      /too deeply/,
    ],
  ];
  for (const [name, text, message] of cases) {
    Deno.writeTextFileSync(temp.path(name), text);
    await assert.rejects(Panel.open(temp.path(name)), { name: "BilletError", message });
  }
});

Deno.test("a board runs no script on loading or setting, and one more for all changes during a run", async () => {
  const runs: string[] = [];
  const gate = Promise.withResolvers<string>();
  const board = new PanelBoard({ run: (_, panel) => (runs.push(panel!.get("travel")), gate.promise) });
  const panel = await board.load(`${FIXTURES}/stage.gtf`);
  panel.setScript("travel", "moved");
  panel.set("travel", 9);
  assert.deepEqual(runs, []);
  for (const value of [1, 2, 3, 4]) {
    panel.set("travel", value);
    panel.activate("travel");
  }
  assert.equal(board.busy, true);
  gate.resolve("");
  await new Promise((resolve) => setTimeout(resolve));
  assert.deepEqual([runs, board.busy], [["1.0", "4.0"], false]);
});
