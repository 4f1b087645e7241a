"""Files past a limit are refused under a memory cap, and damaged ones never crash."""

import contextlib
import gzip
import io
import random
import subprocess
import sys
import zipfile

import openpyxl
import pandas as pd
import pytest

from spherecast import InputError

CAPPED = """
import resource, sys
import pandas, pyarrow.parquet, python_calamine
from spherecast import InputError
from spherecast._tables.reader import read

used = int(open("/proc/self/statm").read().split()[0]) * resource.getpagesize()
resource.setrlimit(resource.RLIMIT_AS, (used + 300_000_000,) * 2)
for path in sys.argv[1:]:
    try:
        read(path)
    except InputError as error:
        print(error)
"""


@pytest.mark.skipif(sys.platform != "linux", reason="caps the address space as Linux does")
def test_each_limit_refuses_before_allocating(tmp_path):
    with (tmp_path / "bytes").open("wb") as file:
        file.truncate(600_000_000)
    (tmp_path / "gzip").write_bytes(gzip.compress(bytes(10_000_000)) * 60)
    with zipfile.ZipFile(tmp_path / "zip", "w") as archive:
        archive.writestr("[Content_Types].xml", "")
        archive.infolist()[0].file_size = 2_000_000_000
    (tmp_path / "rows").write_text("1\n" * 10_000_100)
    (tmp_path / "columns").write_text("1," * 5_000_000)
    (tmp_path / "ragged").write_text("1,2\n" * 20_000 + "1," * 40_000)
    (tmp_path / "pivot").write_text(
        "t,part,value\n" + "".join(f"{n // 2},p{n},1\n" for n in range(12_000))
    )
    book = openpyxl.Workbook()
    book.active["A1"] = book.active["XFD1048576"] = 1
    book.save(tmp_path / "sheet")
    pd.DataFrame({"a": pd.Series(True, range(10_000_100))}).to_parquet(tmp_path / "parquet")
    limits = {
        "bytes": "500,000,000 bytes",
        "gzip": "500,000,000 bytes when unpacked",
        "zip": "500,000,000 bytes when unpacked",
        "rows": "10,000,000 rows",
        "columns": "50,000 columns",
        "ragged": "50,000,000 cells",
        "pivot": "50,000,000 cells",
        "sheet": "10,000,000 cells in a workbook",
        "parquet": "10,000,000 rows",
    }
    command = [sys.executable, "-c", CAPPED, *(tmp_path / name for name in limits)]
    done = subprocess.run(command, capture_output=True, text=True, check=True, timeout=300)
    refusals = [line.split(". ")[0] for line in done.stdout.splitlines()]
    assert refusals == [f"The file is past the limit of {limit}" for limit in limits.values()]


PIECES = [
    *',;\t"\n -%:/.0',
    *("", "NA", "1e999", "1e308", "-1", "Total", "date", "year", "month", "hour", "value", "N"),
    *("2001", "9999-12-31", "2001 Q1", "31.12.01", "24:00", "2001-W53", "1,234", "\u0663", "é"),
    *("2001-01-01T00:00+01:00", "a", "b", "\ufeff", "\r"),
]
OPTIONS = [
    *[{}] * 8,
    *({"id": "a"}, {"category": "a"}, {"events": True}, {"time": "a"}, {"time": "none"}),
    *({"header": 0}, {"header": 2}, {"repeated": "sum"}, {"timezone": "Europe/Berlin"}),
    *({"columns": "a,b"}, {"exclude": "*"}, {"where": {"a": "x"}}, {"missing": "zero"}),
]
SEEDS = [
    "date,a,b,Total\n2001-01,1,2,3\n2001-02,4,5,9\n2001-03,2,2.5,4.5\n2001-04,1,1,2\n",
    "Title\n\n,Jan 2001,Feb 2001,Mar 2001\na,1,2,3\nb,4,5,6\nSource: c\n",
    "date;a;value\n1.1.2001;x;1,5\n1.1.2001;y;2\n2.1.2001;x;3\n2.1.2001;y;4\n",
    "year,month,day,hour,a\n2001,1,1,0,N\n2001,1,1,1,SW\n2001,1,1,2,E\n",
    "a,b\n1,2\n3,4\n5,6\n",
]


def mangled(rng):
    """A small table with cells replaced, added and removed."""
    pieces = [
        piece for cell in rng.choice(SEEDS).replace(";", ",;").split(",") for piece in (cell, ",")
    ]
    pieces = [p for piece in pieces[:-1] for p in piece.partition("\n") if p]
    for _ in range(rng.choice([1, 1, 2, 3, 8])):
        start = rng.randrange(len(pieces) + 1)
        pieces[start : start + rng.choice([0, 1, 1, 1, 9])] = rng.choices(
            PIECES, k=rng.choice([0, 1, 1, 2])
        )
    return "".join(pieces).replace(",;", ";")


def assert_result_or_input_error(load, content, **options):
    with contextlib.suppress(InputError):
        frame = load(content, **options)
        assert len(frame) > 0
        assert frame.index.is_monotonic_increasing
        assert set(frame.dtypes.iloc[int("id" in options) :].astype(str)) <= {"float64"}


def test_mangled_text(load):
    rng = random.Random(0)
    for _ in range(300):
        assert_result_or_input_error(load, mangled(rng), **rng.choice(OPTIONS))


@pytest.mark.parametrize("form", ["to_excel", "to_parquet", "to_csv"])
def test_damaged_bytes(load, clean, form):
    stream = io.BytesIO()
    getattr(clean[:6], form)(stream)
    rng = random.Random(0)
    for _ in range(40):
        data = bytearray(stream.getvalue())
        start = rng.randrange(len(data))
        data[start : start + rng.choice([1, 1, 4, 10_000])] = rng.randbytes(rng.choice([1, 4]))
        assert_result_or_input_error(load, bytes(data))
