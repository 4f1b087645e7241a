"""Files are taken apart and put together here as docs/saving.md describes them."""

import copy
import hashlib
import json
import random
import struct
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest

import spherecast as sc

SIGNATURE = b"\x89SPHERECAST\n"


def prefix(header_bytes, rows, width, version=1):
    return SIGNATURE + struct.pack("<IQQQ", version, header_bytes, rows, width)


def pack(header, points, version=1):
    text = header if isinstance(header, bytes) else json.dumps(header).encode()
    content = prefix(len(text), *points.shape, version) + text + points.astype("<f8").tobytes()
    return content + hashlib.sha256(content).digest()


def unpack(content):
    length, rows, width = struct.unpack_from("<QQQ", content, 16)
    points = np.frombuffer(content[40 + length : -32], "<f8").reshape(rows, width)
    return json.loads(content[40 : 40 + length]), points


@pytest.fixture
def saved(energy, tmp_path):
    def save(model):
        model.fit(energy.iloc[:48, :3]).save(tmp_path / "saved")
        return (tmp_path / "saved").read_bytes()

    return save


@pytest.fixture
def load(tmp_path):
    def load(content):
        (tmp_path / "fit").write_bytes(content)
        return sc.load(tmp_path / "fit")

    return load


def test_the_file_is_as_documented(saved, load, energy):
    header, points = unpack(saved(sc.SAR(order=2)))
    amounts = energy.iloc[:48, :3].to_numpy()
    np.testing.assert_allclose(points[:, :3] ** 2, amounts / amounts.sum(axis=1, keepdims=True))
    np.testing.assert_allclose(points[:, 3], amounts.sum(axis=1))
    assert header["rows"]["columns"] == ["totals"]
    assert (header["model"], header["tuning"]["order"]) == ("SAR", 2)
    assert load(pack(header, points)).order == 2


def test_a_cut_or_a_changed_bit_anywhere_is_refused(saved, load):
    content = saved(sc.SAR(order=1))
    for position in [*range(40), *range(40, len(content), 23), len(content) - 1]:
        byte = content[position]
        with pytest.raises(sc.InputError, match="is cut off"):
            load(content[:position])
        with pytest.raises(sc.InputError):
            load(content[:position] + bytes([byte ^ 1 << position % 8]) + content[position + 1 :])
    with pytest.raises(sc.InputError, match="is altered"):
        load(content + b"\n")


def test_other_files_are_named_for_what_they_are(saved, load, tmp_path):
    header, points = unpack(saved(sc.SAR(order=1)))
    for content, message in [
        (pack(header, points, version=3), "newer.*Upgrade"),
        (b"date,coal,gas\n", "not a saved spherecast model"),
        (pack(b"[" * 100_000, points), "valid fit"),
        (pack(header, points * 2), "valid fit"),
        (pack(header, points[1:]), "dates do not match"),
        (pack(header, np.eye(5)[np.zeros(48, int)]), "labels do not match"),
    ]:
        with pytest.raises(sc.InputError, match=message):
            load(content)
    for path, message in [(tmp_path, "not a file"), (tmp_path / "absent", "absent"), (3, "path")]:
        with pytest.raises(sc.InputError, match=message):
            sc.load(path)


def places(node):
    """Every (container, key) of a JSON value, but only the ends of a long list."""
    keys = list(node) if isinstance(node, dict) else sorted({0, len(node) - 1} if node else ())
    for key in keys:
        yield node, key
        if isinstance(node[key], dict | list):
            yield from places(node[key])


@pytest.mark.parametrize("name", ["Auto", "TPSAR", "SAR", "DSAR", "SeasonalNaive"])
@pytest.mark.filterwarnings("ignore::spherecast.SpherecastWarning")
def test_whatever_a_later_release_might_add_says_upgrade(saved, load, name):
    original, points = unpack(saved(getattr(sc, name)()))
    later = [original | change for change in ({"model": "VAR"}, {"algorithm": 99}, {"new": 1})]
    later.append(original | {"embedding": original["embedding"] | {"kind": "torus"}})
    for position, (node, key) in enumerate(places(original)):
        if isinstance(node[key], dict):
            later.append(copy.deepcopy(original))
            node, key = list(places(later[-1]))[position]
            node[key]["new"] = [1.0]
    assert len(later) > 10
    for header in later:
        with pytest.raises(sc.InputError, match="upgrade spherecast") as refusal:
            load(pack(header, points))
        assert "copy" not in str(refusal.value)


def test_a_file_that_names_no_algorithm_has_the_first(load, tmp_path):
    released = Path(__file__).parent / "fixtures" / "release-0.1" / "Auto-energy.spherecast"
    assert "algorithm" not in unpack(released.read_bytes())[0]
    sc.load(released).save(tmp_path / "again")
    assert unpack((tmp_path / "again").read_bytes())[0]["algorithm"] == 1


JUNK = [None, True, -1, 0, 1, 2, 47, 2**31 - 1, 10**30, 0.5, 1e-300, 1e300, float("nan"), "", "x"]
JUNK += ["auto", "angle", "latlon", "numpy", "polars", "TPSAR", [], [0], [[2, 9]], ["a", "b"], {}]


@pytest.mark.filterwarnings("ignore::spherecast.SpherecastWarning", "ignore::FutureWarning")
@pytest.mark.parametrize("name", ["Auto", "TPSAR", "SAR", "DSAR", "SeasonalNaive"])
def test_a_forged_header_gives_a_forecast_or_an_input_error(saved, load, name):
    original, points = unpack(saved(getattr(sc, name)()))
    rng, refused, trials = random.Random(name), 0, 150
    for _ in range(trials):
        header = copy.deepcopy(original)
        node, key = rng.choice(list(places(header)))
        if rng.random() < 0.1:
            del node[key]
        else:
            node[key] = rng.choice(JUNK)
        try:
            fit = load(pack(header, points))
            assert np.isfinite(fit.forecast(3, 90).to_frame().to_numpy()).all(), (key, node)
            assert name in fit.summary()
        except sc.InputError:
            refused += 1
    assert trials // 3 < refused < trials


CAPPED = """
import resource, sys
from spherecast import InputError, load

used = int(open("/proc/self/statm").read().split()[0]) * resource.getpagesize()
resource.setrlimit(resource.RLIMIT_AS, (used + 100_000_000,) * 2)
for path in sys.argv[1:]:
    try:
        load(path)
    except InputError as error:
        print(error)
"""


@pytest.mark.skipif(sys.platform != "linux", reason="caps the address space as Linux does")
def test_sizes_are_checked_before_allocating(saved, tmp_path):
    header, points = unpack(saved(sc.TPSAR(period=12)))
    long_dates, high_order, long_season = (copy.deepcopy(header) for _ in range(3))
    long_dates["timeline"] |= {"length": 2**31, "calendar": {"rule": "cycle", "length": 1}}
    long_dates["timeline"]["calendar"]["offsets"] = [0]
    high_order["tuning"]["order"] = 2**31 - 1
    long_season["tuning"]["seasons"] = [[2e9 + 0.5, 10**9]]
    cases = [
        (prefix(8, 2**40, 2**40), 0, "past the limit"),
        (prefix(10**9, 1, 1), 10**9 + 80, "past the limit"),
        (prefix(8, 10**8, 4), 0, "cut off"),
        (prefix(8, 2 * 10**7, 1), 16 * 10**7 + 80, "checksum"),
        (pack(long_dates, points), 0, "dates do not match"),
        (pack(high_order, points), 0, "valid fit"),
        (pack(long_season, points), 0, "valid fit"),
    ]
    paths = [tmp_path / str(number) for number in range(len(cases))]
    for path, (content, size, _) in zip(paths, cases, strict=True):
        with path.open("wb") as file:
            file.write(content)
            file.truncate(size or len(content))
    run = subprocess.run([sys.executable, "-c", CAPPED, *paths], capture_output=True, text=True)
    assert run.stderr == ""
    for message, (_, _, expected) in zip(run.stdout.splitlines(), cases, strict=True):
        assert expected in message
