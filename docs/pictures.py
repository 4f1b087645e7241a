"""Run the README and the tutorials, and renew their pictures and the README's printed forecast."""

import contextlib
import io
import re
import shlex
import tempfile
from pathlib import Path

from PIL import Image

from spherecast._cli import main as spherecast

ROOT = Path(__file__).resolve().parents[1]
README = ROOT / "README.md"
IMAGES = ROOT / "docs" / "images"

# A command, and the first lines that it prints.
TRANSCRIPT = re.compile(r"```console\n\$ spherecast (?P<arguments>.*)\n(?P<output>[^`]*)\.\.\.\n")


class Terminal(io.StringIO):
    """The command line rounds its figures for a terminal alone."""

    def isatty(self) -> bool:
        return True


def python_code(page: Path) -> str:
    return "\n".join(re.findall(r"```python\n(.*?)```", page.read_text("utf-8"), re.DOTALL))


def current_output(transcript: re.Match[str]) -> str:
    """As many lines as the transcript shows. The project's files are found from any folder."""
    words = shlex.split(transcript["arguments"])
    with contextlib.redirect_stdout(Terminal()) as terminal:
        status = spherecast([str(ROOT / word) if "/" in word else word for word in words])
    if status != 0:
        raise RuntimeError(f"spherecast {transcript['arguments']} failed")
    return "".join(terminal.getvalue().splitlines(True)[: transcript["output"].count("\n")])


def _renewed(transcript: re.Match[str]) -> str:
    return transcript[0].replace(transcript["output"], current_output(transcript))


def renew(page: Path) -> None:
    with tempfile.TemporaryDirectory() as folder, contextlib.chdir(folder):
        with contextlib.redirect_stdout(io.StringIO()):
            exec(python_code(page), {})
        text = TRANSCRIPT.sub(_renewed, page.read_text("utf-8"))
        page.write_text(text, "utf-8")
        for name in re.findall(r"images/([\w-]+\.png)", text):
            with Image.open(name) as picture:
                # A palette makes the file a third of the size.
                small = picture.convert("RGB").quantize(method=Image.Quantize.MAXCOVERAGE)
            small.save(IMAGES / name, optimize=True)
            print(f"Saved docs/images/{name}")


if __name__ == "__main__":
    for page in [README, *sorted(ROOT.glob("docs/tutorial-*.md"))]:
        renew(page)
