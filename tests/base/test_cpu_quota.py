import os

import pytest

import spherecast as sc
from spherecast._base import threads
from spherecast._base.cpu_quota import cpu_quota

V1 = {"cpu.cfs_period_us": "100000\n"}


@pytest.mark.parametrize(
    ("groups", "mount", "files", "cores"),
    [
        ("0::/", "/ cgroup2", {"cpu.max": "200000 100000\n"}, 2),
        ("0::/", "/ cgroup2", {"cpu.max": "5000 100000\n"}, 1),
        ("0::/", "/ cgroup2", {"cpu.max": "max 100000\n"}, None),
        ("0::/a/b", "/ cgroup2", {"a/cpu.max": "250000 100000", "a/b/cpu.max": "max 100000"}, 3),
        ("0::/a/b", "/ cgroup2", {"a/cpu.max": "8 1", "a/b/cpu.max": "4 1", "c/cpu.max": "1 1"}, 4),
        ("3:cpuset:/\n2:cpu,cpuacct:/box", "/box cgroup", V1 | {"cpu.cfs_quota_us": "150000"}, 2),
        ("2:cpu:/elsewhere", "/box cgroup", V1 | {"cpu.cfs_quota_us": "300000\n"}, 3),
        ("2:cpu:/\n0::/", "/ cgroup", V1 | {"cpu.cfs_quota_us": "-1\n"}, None),
        ("0::/", "/ cgroup2", {}, None),
        ("garbled", "/ cgroup2", {"cpu.max": "1 1"}, None),
    ],
)
def test_the_quota_of_a_control_group(tmp_path, monkeypatch, groups, mount, files, cores):
    monkeypatch.chdir(tmp_path)
    root, version = mount.split()
    (tmp_path / "cgroup").write_text(groups + "\n")
    (tmp_path / "mountinfo").write_text(f"33 32 0:30 {root} tree rw shared:9 - {version} none rw\n")
    for name, text in files.items():
        (tmp_path / "tree" / name).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / "tree" / name).write_text(text)
    assert cpu_quota(tmp_path) == cores


def test_a_system_without_control_groups_has_no_quota(tmp_path):
    assert cpu_quota(tmp_path) is None


@pytest.mark.parametrize(("quota", "count"), [(3, 3), (100, 64), (None, 64)])
def test_the_default_thread_count_keeps_within_the_quota(monkeypatch, quota, count):
    monkeypatch.delenv("SPHERECAST_THREADS", raising=False)
    monkeypatch.setattr(os, "sched_getaffinity", lambda _: range(64), raising=False)
    monkeypatch.setattr(threads, "cpu_quota", lambda: quota)
    assert sc.get_threads() == count
