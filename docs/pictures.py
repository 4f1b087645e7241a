"""Run the README and the tutorials, and keep the pictures that they save in docs/images."""

import contextlib
import io
import re
import tempfile
from pathlib import Path

from PIL import Image

DOCS = Path(__file__).resolve().parent


def draw(page: Path) -> None:
    code = "\n".join(re.findall(r"```python\n(.*?)```", page.read_text("utf-8"), re.DOTALL))
    with tempfile.TemporaryDirectory() as folder, contextlib.chdir(folder):
        with contextlib.redirect_stdout(io.StringIO()):
            exec(code, {})
        for path in sorted(Path().glob("*.png")):
            with Image.open(path) as picture:
                # A palette makes the file a third of the size.
                small = picture.convert("RGB").quantize(method=Image.Quantize.MAXCOVERAGE)
            small.save(DOCS / "images" / path.name, optimize=True)
            print(f"Saved docs/images/{path.name}")


if __name__ == "__main__":
    for page in [DOCS.parent / "README.md", *sorted(DOCS.glob("tutorial-*.md"))]:
        draw(page)
