import assert from "node:assert/strict";
import { callFiles, LIBRARIES } from "../../tools/calls.ts";

for (const library of LIBRARIES) {
  Deno.test(`the types of the ${library} library's calls are those of its Rust`, async () => {
    const files = await callFiles(library);
    assert.ok(files.length > 0);
    for (const [url, text] of files) {
      assert.equal(await Deno.readTextFile(url), text, `${url} is stale; run deno task calls`);
    }
  });
}
