import errno
import os
import stat
import subprocess
import sys

import pytest

import spherecast as sc
from spherecast import InputError
from spherecast._base.writing import write_whole

posix = pytest.mark.skipif(os.name != "posix", reason="needs POSIX files")


@posix
def test_a_new_file_has_ordinary_permissions_and_an_old_one_keeps_its_own(tmp_path):
    path, plain = tmp_path / ("n" * 250), tmp_path / "plain"
    plain.touch()
    write_whole(path, b"one ", memoryview(b"two"))
    assert path.read_bytes() == b"one two"
    assert path.stat().st_mode == plain.stat().st_mode
    path.chmod(0o600)
    write_whole(str(path), b"three")
    assert (path.read_bytes(), stat.S_IMODE(path.stat().st_mode)) == (b"three", 0o600)


@pytest.mark.parametrize(
    ("fault", "raised"),
    [(OSError(errno.ENOSPC, "No space"), InputError), (KeyboardInterrupt(), KeyboardInterrupt)],
)
def test_a_failed_write_leaves_the_old_file_and_nothing_else(tmp_path, monkeypatch, fault, raised):
    def fail(_):
        raise fault

    path = tmp_path / "out"
    path.write_bytes(b"old")
    monkeypatch.setattr(os, "fsync", fail)
    with pytest.raises(raised):
        write_whole(path, b"new")
    assert path.read_bytes() == b"old"
    assert list(tmp_path.iterdir()) == [path]


@pytest.mark.parametrize("name", ["absent/out", ".", "nul\0"])
def test_an_unwritable_place_is_named(tmp_path, name):
    with pytest.raises(InputError, match=f"Cannot write .*{tmp_path.name}"):
        write_whole(tmp_path / name, b"data")
    assert not list(tmp_path.iterdir())


@posix
def test_a_link_is_followed(tmp_path):
    link = tmp_path / "link"
    link.symlink_to("target")
    write_whole(link, b"data")
    assert link.is_symlink()
    assert (tmp_path / "target").read_bytes() == b"data"


@posix
def test_a_pipe_is_written_to_and_not_replaced(tmp_path):
    pipe = tmp_path / "pipe"
    os.mkfifo(pipe)
    with os.fdopen(os.open(pipe, os.O_RDONLY | os.O_NONBLOCK), "rb") as reader:
        write_whole(pipe, b"data")
        assert reader.read() == b"data"
    assert pipe.is_fifo()


@posix
def test_redirected_standard_output_is_added_to(tmp_path):
    log = tmp_path / "log"
    log.write_bytes(b"earlier ")
    code = "from spherecast._base.writing import write_whole; write_whole('/dev/stdout', b'later')"
    with log.open("ab") as output:
        subprocess.run([sys.executable, "-c", code], stdout=output, check=True)
    assert log.read_bytes() == b"earlier later"


@posix
def test_a_rewritten_file_keeps_its_owner_and_gets_a_new_time(tmp_path):
    path = tmp_path / "out"
    path.write_bytes(b"old")
    os.utime(path, (0, 0))
    owner = (1234, 4321) if os.getuid() == 0 else (os.getuid(), max([os.getgid(), *os.getgroups()]))
    os.chown(path, *owner)
    write_whole(path, b"new")
    assert (path.stat().st_uid, path.stat().st_gid) == owner
    assert path.stat().st_mtime > 0


@posix
def test_the_folder_is_flushed_after_the_rename(tmp_path, monkeypatch):
    path, flushed = tmp_path / "out", []
    monkeypatch.setattr(os, "fsync", lambda n: flushed.append((os.fstat(n).st_ino, path.exists())))
    write_whole(path, b"new")
    assert flushed == [(path.stat().st_ino, False), (tmp_path.stat().st_ino, True)]


def test_a_tilde_is_the_home_folder(run, clean, tmp_path, monkeypatch):
    (home := tmp_path / "home").mkdir()
    for name in ("HOME", "USERPROFILE"):
        monkeypatch.setenv(name, str(home))
    fit = sc.SeasonalNaive(12).fit(clean)
    fit.save("~/fit")
    assert sc.load("~/fit").forecast(2).mean.equals(fit.forecast(2).mean)
    clean.to_csv(home / "mix.csv")
    assert run("read", "~/mix.csv", "--output=~/out.csv").status == 0
    assert {path.name for path in home.iterdir()} == {"fit", "mix.csv", "out.csv"}
    assert "is the input file" in run("read", home / "mix.csv", "--output=~/mix.csv").refusal


@posix
def test_a_tilde_that_names_no_user_is_part_of_the_name(run, clean, tmp_path):
    write_whole("~draft.csv", clean.to_csv().encode())
    assert (tmp_path / "~draft.csv").exists()
    assert len(run("read", "~draft.csv").table) == len(clean)
