"""Encodings, delimiters and containers all give the clean file's frame."""

import gzip
import io
import sys
import zipfile

import openpyxl
import pandas as pd
import pytest
from pandas.testing import assert_frame_equal

from spherecast import InputError
from spherecast._tables.reader import read


def zipped(**members):
    stream = io.BytesIO()
    with zipfile.ZipFile(stream, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in members.items():
            archive.writestr(name, content)
    return stream.getvalue()


def workbook(**sheets):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(list(row))
    stream = io.BytesIO()
    book.save(stream)
    return stream.getvalue()


def rows_of(frame):
    return [["date", *frame.columns], *frame.itertuples()]


@pytest.mark.parametrize(
    ("encoding", "names"),
    [
        *[
            (e, ["Kohle", "Öl", "风能"])
            for e in ("utf-8", "utf-8-sig", "utf-16", "utf-16-be", "utf-32")
        ],
        ("cp1252", ["Chaudière", "Öl €", "Éolien"]),
        ("cp1251", ["Каменный уголь", "Природный газ", "Энергия ветра"]),
        ("gbk", ["煤炭", "天然气", "风电"]),
        ("gbk", ["第一产业", "第二产业", "第三产业"]),
        ("cp949", ["석탄", "가스", "풍력"]),
        ("cp950", ["燃煤", "燃氣", "風力"]),
        ("cp932", ["石炭", "ガス", "風力"]),
        ("cp932", ["石炭火力の発電量", "ガス火力の発電量", "風力の発電量"]),
    ],
)
def test_encodings(load, clean, encoding, names):
    clean.columns = names
    assert_frame_equal(load(clean.to_csv().encode(encoding)), clean)


def test_a_stray_byte_in_utf_8(load, clean):
    clean.columns = ["Chaudière", "Öl für Wärme", "Éolien"]
    assert_frame_equal(load(clean.to_csv().encode().replace("É".encode(), b"\xc9")), clean)


def test_a_named_encoding_wins(load, clean):
    clean.columns = ["Węgiel", "Gaz", "Wiatr"]
    assert_frame_equal(load(clean.to_csv().encode("cp1250"), encoding="cp1250"), clean)


@pytest.mark.parametrize("delimiter", ",;\t| ")
@pytest.mark.parametrize("ending", ["\n", "\r\n", "\r"])
def test_delimiters_and_line_ends(load, clean, delimiter, ending):
    assert_frame_equal(load(clean.to_csv(sep=delimiter, lineterminator=ending)), clean)


def test_excel_s_separator_line(load, clean):
    assert_frame_equal(load("sep=;\n" + clean.to_csv(sep=";")), clean)


def test_paths_streams_and_standard_input(clean, tmp_path, monkeypatch):
    path = tmp_path / "my mix (2).XLSX"  # the content decides, not the name
    clean.to_csv(path)
    monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(path.read_bytes())))
    for source in (path, str(path), io.StringIO(clean.to_csv()), "-"):
        assert_frame_equal(read(source), clean)


def test_compressed_files(load, clean):
    assert_frame_equal(load(gzip.compress(clean.to_csv().encode())), clean)
    assert_frame_equal(load(zipped(mix=clean.to_csv())), clean)
    with pytest.raises(InputError, match=r"'a', 'b'.*Unpack"):
        load(zipped(a="1", b="2"))


@pytest.mark.parametrize(
    "litter",
    [
        ".DS_Store",
        "d/.DS_Store",
        "__MACOSX/._mix",
        "d/._mix",
        "Thumbs.db",
        "d/desktop.ini",
        "~$mix",
    ],
)
def test_a_file_manager_s_leavings_in_a_zip(load, clean, litter):
    assert_frame_equal(load(zipped(**{litter: "\0", "./d/mix": clean.to_csv()})), clean)


@pytest.mark.parametrize("executable", ["", None, "/absent/python", "host"])
@pytest.mark.parametrize("installed", [True, False])
def test_a_workbook_where_python_is_embedded(
    load, clean, tmp_path, monkeypatch, executable, installed
):
    if executable == "host":
        executable = str(host := tmp_path / "host")
        host.write_text('#!/bin/sh\ntouch "$0.ran"\n')
        host.chmod(0o755)
    monkeypatch.setattr(sys, "executable", executable)
    if not installed:
        monkeypatch.setattr(sys, "base_exec_prefix", str(tmp_path))
    assert_frame_equal(load(workbook(Data=rows_of(clean))), clean)
    assert not (tmp_path / "host.ran").exists()
    with pytest.raises(InputError, match="damaged"):
        load(b"\xd0\xcf\x11\xe0 cut off")


@pytest.mark.parametrize("flush", [True, False])
def test_a_workbook_where_python_prints_as_it_starts(load, clean, tmp_path, monkeypatch, flush):
    (tmp_path / "sitecustomize.py").write_text(f"print('Welcome', flush={flush})")
    monkeypatch.syspath_prepend(tmp_path)
    assert_frame_equal(load(workbook(Data=rows_of(clean))), clean)


def test_workbook_with_a_cover_and_a_title(load, clean):
    data = workbook(Cover=[["Energy"], ["Edition", 3]], Data=[["Table 1"], [], *rows_of(clean)])
    assert_frame_equal(load(data), clean)


def test_a_workbook_s_numbers_are_never_ambiguous(load):
    rows = [["a", "b"], [1.234, 987], [987, "2,5"], [2.345, 1]]
    assert load(workbook(Data=rows)).to_numpy().tolist() == [[1.234, 987], [987, 2.5], [2.345, 1]]


def test_several_sheets_need_a_choice(load, clean):
    data = workbook(North=rows_of(clean), South=rows_of(2 * clean))
    with pytest.raises(InputError, match='sheet="North"'):
        load(data)
    assert_frame_equal(load(data, sheet="south"), 2 * clean)
    assert_frame_equal(load(data, sheet=1), clean)


@pytest.mark.parametrize("zone", [None, "Europe/Berlin"])
def test_parquet(load, clean, zone):
    clean = clean.tz_localize(zone)
    assert_frame_equal(load(clean.to_parquet()), clean)
    long = clean.reset_index().melt("date", var_name="fuel")
    assert_frame_equal(load(long.to_parquet()), clean)


def test_parquet_without_pyarrow(load, monkeypatch):
    monkeypatch.setitem(sys.modules, "pyarrow", None)
    with pytest.raises(InputError, match=r"spherecast\[parquet\]"):
        load(b"PAR1")


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (b"", "empty"),
        (b"date,a,b\n", "no numbers"),
        (b"<!DOCTYPE html><html>", "web page"),
        (b'[{"a": 1}]', "JSON"),
        (b"%PDF-1.4", "PDF"),
        (b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR", "not text"),
        (b"a,b\r1,2\r3\0,4\r5,6\r", "line 3 holds a zero byte"),
        (b"PK\x03\x04 cut off", "damaged"),
        (b"\xd0\xcf\x11\xe0 cut off", "damaged"),
        (b"PAR1 cut off", "damaged"),
        (b'a,b\n1,2\n"3,4\n5,6\n7,8\n', "Line 3 opens a quotation mark"),
    ],
)
def test_what_is_not_a_table(load, content, cause):
    with pytest.raises(InputError, match=cause):
        load(content)


def test_a_missing_file(tmp_path):
    with pytest.raises(InputError, match="No such file"):
        read(tmp_path / "absent.csv")


@pytest.mark.parametrize(
    "style",
    [
        {},
        {"sep": ";", "decimal": ","},
        {"sep": "\t", "na_rep": "NA", "float_format": "{:,.2f}".format},
    ],
)
def test_a_long_file_reads_like_a_short_one(load, clean, style):
    long = pd.concat([clean] * 450)
    long.index = pd.DatetimeIndex(
        pd.date_range("2001", periods=len(long), freq="h", unit="us"), freq=None, name="date"
    )
    long.iloc[9000, 1] = float("nan")
    text = "A title\n\n" + long.to_csv(**style) + "\nSource: a meter\n"
    assert_frame_equal(load(text), long)
    lines = text.split("\n")
    lines[10_000] += "?!"
    with pytest.raises(InputError, match="Line 10001, column 'wind'"):
        load("\n".join(lines))
