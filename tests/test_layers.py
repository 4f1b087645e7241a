import re
from pathlib import Path

import spherecast as sc

PACKAGE = Path(sc.__file__).parent


def test_only_the_command_line_goes_through_the_root():
    """Any other import of the root would slip past import-linter's layers."""
    pattern = r"(?m)^ *(import spherecast\b.*|from spherecast import .*)"
    layers = [path for path in PACKAGE.glob("*/**/*.py") if "_cli" not in path.parts]
    found = {line for path in layers for line in re.findall(pattern, path.read_text("utf-8"))}
    assert found == {"from spherecast import _core"}
