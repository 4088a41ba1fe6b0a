"""The program in a process of its own, when the machine or the user gets in its way."""

import os
import pty
import resource
import signal
import subprocess
import sys
import time
from pathlib import Path

import pytest

import portfolio
from support import ROOT, VALVE, edited, run, spawn, write

FAILING = edited("sil: 2", "sil: 3")
pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="it uses /dev/full and /proc")


def calm(done, code):
    said = done.stderr.decode()
    assert (done.returncode, "Traceback" in said, "internal error" in said) == (code, False, False), said
    return said


@pytest.mark.parametrize("form", ["text", "json"])
def test_a_full_disk_is_an_error_and_a_closed_pipe_leaves_the_verdict(form):
    write("a.yaml", FAILING)
    with Path("/dev/full").open("wb") as full:
        assert "No space left" in calm(spawn("check", "--format", form, stdout=full), 2)
    reader, writer = os.pipe()
    os.close(reader)
    assert calm(spawn("check", "--format", form, stdout=writer), 1) == ""
    os.close(writer)


@pytest.mark.parametrize(
    "command",
    [["check", "--format=json", "--output=old.json"], ["audit", "--output=new"], ["export", "--output=a.xlsx"]],
)
def test_a_write_that_fails_part_way_loses_nothing(command):
    before = {write("a.yaml", VALVE): VALVE, write("old.json", "mine"): "mine"}
    done = spawn(*command, preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (2000, 2000)))
    assert "too large" in calm(done, 2)
    assert {path: path.read_text() for path in Path().iterdir()} == before


def test_a_folder_that_cannot_be_written():
    write("a.yaml", VALVE)
    assert "cannot write" in calm(spawn("check", "--output", "/proc/report.txt"), 2)
    calm(spawn("check", env=os.environ | {"SILCHECK_CACHE_DIR": "/proc/cache"}), 0)


def test_link_loops_and_spaces():
    write("my plant/area 1/a spec.yaml", FAILING)
    Path("my plant/area 1/up").symlink_to("..")
    result = run("check", "my plant")
    assert (result.exit_code, "my plant/area 1/a spec.yaml:" in result.stdout, "1 spec," in result.stdout) == (
        1,
        True,
        True,
    )
    Path("my plant/self.yaml").symlink_to("self.yaml")
    result = run("check", "my plant")
    assert (result.exit_code, "too many levels of symbolic links" in result.stdout) == (2, True)


def with_workers():
    portfolio.write(Path(), 300)
    command = [sys.executable, "-m", "silcheck", "check", "--jobs=2", "--format=json", "--output=report.json"]
    process = subprocess.Popen(command, stderr=subprocess.PIPE, start_new_session=True)
    while len(workers := Path(f"/proc/{process.pid}/task/{process.pid}/children").read_text().split()) < 2:
        assert process.poll() is None
        time.sleep(0.02)
    time.sleep(0.2)
    return process, workers


def finished(process):
    said = process.communicate(timeout=60)[1]
    return subprocess.CompletedProcess([], process.returncode, b"", said)


def test_ctrl_c_stops_every_process_and_writes_nothing():
    process, workers = with_workers()
    os.killpg(process.pid, signal.SIGINT)
    assert calm(finished(process), 130).strip() == "interrupted"
    assert not any(Path(path).exists() for path in ["report.json", *(f"/proc/{each}" for each in workers)])


def test_a_killed_worker_is_never_a_pass():
    process, workers = with_workers()
    os.kill(int(workers[0]), signal.SIGKILL)
    assert "a worker process died" in calm(finished(process), 2)


def test_a_terminal_sees_progress():
    ours, theirs = pty.openpty()
    command = [
        sys.executable,
        "-m",
        "silcheck",
        "simulate",
        ROOT / "models/protection-system.yaml",
        "--histories=1000000",
    ]
    process = subprocess.Popen(command, stderr=theirs)
    os.close(theirs)
    said = os.read(ours, 100)
    process.send_signal(signal.SIGINT)
    assert (process.wait(60), b" of 1,000,000 histories" in said) == (130, True)
    os.close(ours)
