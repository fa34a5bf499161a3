import assert from "node:assert/strict";
import { session } from "../shell/support.ts";
import { BILLET } from "../support/billet.ts";
import { decodePng, findPixels } from "../support/pixels.ts";
import { scratch } from "../support/scratch.ts";
import { onScreen, until, xvfb } from "../support/xvfb.ts";

const [RED, GREEN, WHITE, YELLOW] = [[255, 0, 0], [0, 255, 0], [255, 255, 255], [255, 255, 0]];
const BOX = "in box.s rpp -10 10 -10 10 -10 10; press top; size 100";

Deno.test("an attached display draws the view, the edit and the overlays", async (test) => {
  using folder = scratch();
  await using s = await session(`${BOX}; attach -n .d -S 100 offscreen; set faceplate 0`);
  /** The pixels of a colour after a script. One pixel is one millimetre. */
  const drawn = async (script: string, color: Parameters<typeof findPixels>[1]) => {
    await s.run(`${script}; refresh; .d png ${folder.path("frame.png")}`);
    return findPixels(decodePng(await Deno.readFile(folder.path("frame.png"))), color);
  };
  const assertBox = ({ left, top, right, bottom }: Awaited<ReturnType<typeof drawn>>, wanted: number[]) => {
    const box = [left, top, right, bottom];
    assert(box.every((edge, index) => Math.abs(edge - wanted[index]) <= 1.5), `${box} is not ${wanted}`);
  };

  await test.step("geometry, in its colour", async () => {
    assertBox(await drawn("list", RED), [40, 40, 60, 60]);
    assertBox(await drawn("r box.r u box.s; comb_color box.r 0 255 0; Z; e -R box.r; zoom 2", GREEN), [30, 30, 70, 70]);
    await s.run("zoom 0.5");
  });
  await test.step("edits, before they are accepted", async () => {
    assertBox(await drawn("sed box.s; tra 20 0 0", WHITE), [60, 40, 80, 60]);
    assert.equal((await drawn("list", GREEN)).count, 0);
    assertBox(await drawn("reject; oed / box.r; tra 0 30 0", WHITE), [40, 10, 60, 30]);
    assertBox(await drawn("accept", GREEN), [40, 10, 60, 30]);
    assertBox(await drawn("undo", GREEN), [40, 40, 60, 60]);
  });
  await test.step("the cursor, grid, axes and rubber band", async () => {
    assertBox(await drawn("press adc", YELLOW), [0, 0, 99, 99]);
    const grid = "press adc; rset g draw 1; rset g rh 20; rset g rv 20; rset g mrh 1; rset g anchor 0.5 0.5 0";
    assert.equal((await drawn(grid, WHITE)).count, 25);
    const axes = "rset g draw 0; rset ax model_draw 1; rset ax model_size 2048; rset ax model_pos 10 0 0";
    assertBox(await drawn(axes, [100, 255, 100]), [35, 25, 85, 75]);
    assertBox(await drawn("rset r draw 1; rset r pos 5 10; rset r dim 20 10", WHITE), [5, 79, 25, 89]);
  });
  await test.step("rt's picture, directly and through the framebuffer server", async () => {
    const shaded = (red: number, green: number) => green > red + 60;
    await s.run("rset r draw 0; rset ax model_draw 0");
    assertBox(await drawn("rt -B; Z", shaded), [40, 40, 60, 60]);
    const port = (() => {
      using listener = Deno.listen({ hostname: "127.0.0.1", port: 0 });
      return listener.addr.port;
    })();
    assertBox(await drawn(`.d listen ${port}; center 0 20 0; rt -B -s100 -F ${port} box.r`, shaded), [40, 60, 60, 80]);
  });
});

Deno.test("a real window turns with the mouse, and takes keys and menu clicks", async () => {
  using folder = scratch();
  await using server = await xvfb();
  await using mged = onScreen(server.display, [...BILLET, "mged", folder.path("m.g")]);
  let marks = 0;
  /** Waits until a Tcl expression is true. */
  const expect = async (condition: string) => {
    const mark = `reached ${++marks}`;
    await mged.type(`while {!(${condition})} {after 20}; puts {${mark}}`);
    await until(condition, () => mged.output().includes(mark));
  };
  await mged.type(`set glob_compat_mode 0; ${BOX}; attach -S 400 X`);
  await until("the box", () => findPixels(server.screen(), RED).right > 200);
  await server.xdotool("mousemove 200 200 mousedown 1 mousemove 200 100 mouseup 1");
  await expect("abs([lindex [ae] 1] - 45) < 1");
  await server.xdotool("click 4");
  await expect("[size] < 100");
  await server.xdotool("search --name dm_X0 windowfocus --sync");
  await server.xdotool("key f");
  await expect('[ae] eq "0 0 0"');
  await mged.type("sed box.s");
  await expect('[status state] eq "SOL EDIT"');
  await server.xdotool("mousemove 20 28 click 1");
  await expect('[lindex [mmenu_get 0] 0] eq "ARB8 EDGES"');
  const window = () => server.xdotool("search --name dm_X0");
  const before = await window();
  await mged.type("reject; fix");
  await expect('[status state] eq "VIEWING"');
  await until("the box again", () => findPixels(server.screen(), RED).right > 200);
  assert.notEqual(await window(), before);
});
