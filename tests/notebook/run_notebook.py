"""Runs a notebook, and then more cells, in Deno's kernel. Prints the value that each code cell shows, as JSON.

Usage: run_notebook.py DENO NOTEBOOK SCRATCH_FOLDER [CELL...]
"""

import base64
import io
import json
import os
import sys
from html.parser import HTMLParser
from pathlib import Path

import nbformat
from jupyter_client.manager import start_new_kernel
from PIL import Image


def image_of(data):
    image = Image.open(io.BytesIO(base64.b64decode(data))).convert("RGB")
    corners = [image.getpixel((x, y)) for y in (0, image.height - 1) for x in (0, image.width - 1)]
    return {"size": image.size, "colors": len(image.getcolors(1 << 24)), "corners": corners}


class Page(HTMLParser):
    """The elements, the rows of the tables and the images of some HTML."""

    def __init__(self, html):
        super().__init__()
        self.tags, self.rows, self.images, self.in_cell = set(), [], [], False
        self.feed(html)

    def handle_starttag(self, tag, attributes):
        self.tags.update([tag, *(f"@{name}" for name, _ in attributes)])
        if tag == "img":
            self.images.append(image_of(dict(attributes)["src"].split(",")[1]))
        elif tag == "tr":
            self.rows.append([])
        elif tag in ("td", "th"):
            self.rows[-1].append("")
            self.in_cell = True

    def handle_endtag(self, tag):
        self.in_cell = self.in_cell and tag not in ("td", "th")

    def handle_data(self, data):
        if self.in_cell:
            self.rows[-1][-1] += data


def result_of(client, code):
    """The kernel may say that it is idle before it sends a result, so this waits for the result itself."""
    request = client.execute(code)
    while True:
        message = client.get_iopub_msg(timeout=300)
        if message["parent_header"].get("msg_id") != request:
            continue
        if message["msg_type"] == "error":
            raise RuntimeError(f"{code}\n{message['content']}")
        if message["msg_type"] == "execute_result":
            return message["content"]["data"]


def shown(data):
    page = Page(data.get("text/html", ""))
    images = page.images + [image_of(data[kind]) for kind in ["image/png"] if kind in data]
    html, text = data.get("text/html", ""), data.get("text/plain", "")
    return {"html": html, "text": text, "tags": sorted(page.tags), "rows": page.rows, "images": images}


deno, path, scratch, *more = sys.argv[1:]
spec = Path(scratch, "kernels/deno/kernel.json")
spec.parent.mkdir(parents=True)
argv = [deno, "jupyter", "--kernel", "--conn", "{connection_file}"]
spec.write_text(json.dumps({"argv": argv, "display_name": "Deno", "language": "typescript"}))
os.environ.update(JUPYTER_PATH=scratch, JUPYTER_RUNTIME_DIR=scratch, NO_COLOR="1")

notebook = nbformat.read(path, as_version=4)
nbformat.validate(notebook)
cells = [cell.source for cell in notebook.cells if cell.cell_type == "code"] + more
kernel, client = start_new_kernel(120, notebook.metadata.kernelspec.name, cwd=str(Path(path).parent))
try:
    print(json.dumps([shown(result_of(client, code)) for code in cells]))
finally:
    kernel.shutdown_kernel(now=True)
