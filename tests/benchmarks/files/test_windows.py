"""What differs on Windows, shown here with stand-ins that follow Python's and Microsoft's documentation."""

import codecs
import csv
import errno
import io
import os
import runpy
import subprocess
import sys
import threading
from pathlib import Path

import pytest

from benchmarks.core import console
from benchmarks.core.errors import InputError
from benchmarks.files import lock, output
from benchmarks.files.exports import write_export
from benchmarks.files.output import csv_bytes, write_atomically
from benchmarks.files.text import read_text


def printed(text, monkeypatch, encoding, errors="strict"):
    stream = io.TextIOWrapper(io.BytesIO(), encoding=encoding, errors=errors)
    monkeypatch.setattr(sys, "stdout", stream)
    console.spell_out_what_cannot_be_printed()
    print(text, end="", flush=True)
    return stream.buffer.getvalue().decode(encoding)


@pytest.mark.parametrize("errors", ["strict", "surrogateescape"])
@pytest.mark.parametrize(
    ("encoding", "expected"),
    [
        ("cp1252", "phi <= 30°, Ebar/E 10^4, -2 m², Deltasigma1 \\u571f"),
        ("ascii", "phi <= 30 deg, Ebar/E 10^4, -2 m^2, Deltasigma1 \\u571f"),
        ("cp932", "φ <= 30°, Ebar/E 10^4, －2 m^2, Δσ1 土"),
        ("utf-8", "φ ≤ 30°, Ē/E 10⁴, −2 m², Δσ₁ 土"),
    ],
)
def test_what_a_code_page_lacks_is_spelled_out(monkeypatch, encoding, errors, expected):
    assert printed("φ ≤ 30°, Ē/E 10⁴, −2 m², Δσ₁ 土", monkeypatch, encoding, errors) == expected


def test_the_error_handler_that_a_user_chose_stays(monkeypatch):
    assert printed("φ", monkeypatch, "cp1252", "replace") == "?"


@pytest.mark.parametrize("module", ["tunnelcheck", "benchmarks"])
def test_a_result_prints_under_a_legacy_code_page(module):
    script = f"from {module} import CheckResult; r = CheckResult('AGREES', 'φ ≤ 30', None); print(r, r.summary)"
    environment = os.environ | {"PYTHONIOENCODING": "cp1252"}
    run = subprocess.run([sys.executable, "-c", script], env=environment, capture_output=True, check=True)
    assert run.stdout.count(b"phi <= 30") == 2


def test_a_command_to_paste_is_quoted_for_the_shell(monkeypatch):
    words = [r"results\latest\worst-case.toml", r"my cases\a.toml", "C [m]=cover"]
    monkeypatch.setattr(sys, "platform", "win32")
    assert [console.shell_word(word) for word in words] == [words[0], f'"{words[1]}"', f'"{words[2]}"']
    monkeypatch.setattr(sys, "platform", "linux")
    assert console.shell_word("my cases/a.toml") == "'my cases/a.toml'"


def test_a_csv_file_is_marked_as_utf_8_only_if_excel_needs_that(tmp_path):
    assert csv_bytes(["a", "b"], [[1, "x"]], read_by_heading=True) == b"a,b\r\n1,x\r\n"
    content = csv_bytes(["φ [deg]", "b"], iter([[30, 1]]))
    assert content == codecs.BOM_UTF8 + "φ [deg],b\r\n30,1\r\n".encode()
    (tmp_path / "a.csv").write_bytes(content)
    assert read_text(tmp_path / "a.csv", limit=100, what="table") == "φ [deg],b\n30,1\n"


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "cp1252"])
def test_a_program_finds_every_fixed_heading_whether_or_not_it_expects_the_mark(encoding):
    content = csv_bytes(["case", "scale_name", "value"], [["door", "γH", 2]], read_by_heading=True)
    (row,) = csv.DictReader(io.StringIO(content.decode(encoding)))
    assert content.startswith(codecs.BOM_UTF8)
    assert (row["case"], row["value"]) == ("door", "2")


def test_a_marked_export_may_be_written_again(tmp_path):
    headings = ["panel", "title", "layer", "kind", "series", "x"]
    for title in ("φ 30°", "φ 40°"):
        write_export(tmp_path / "a.csv", csv_bytes(headings, [[1, title, 1, "line", "", 0]]))
    assert "φ 40°" in (tmp_path / "a.csv").read_text(encoding="utf-8")


@pytest.mark.parametrize("refusals", [2, 99])
def test_a_file_that_is_open_elsewhere_is_waited_for_and_then_named(tmp_path, monkeypatch, refusals):
    path = tmp_path / "answers.csv"
    path.write_bytes(b"old")
    errors = [PermissionError(errno.EACCES, "Access is denied")] * refusals

    def replace(source, target):
        if errors:
            raise errors.pop()
        os.rename(source, target)  # noqa: PTH104

    monkeypatch.setattr(Path, "replace", replace)
    monkeypatch.setattr(output.time, "sleep", lambda seconds: None)
    if refusals == 2:
        write_atomically(path, b"new")
    else:
        with pytest.raises(PermissionError, match=r"close it there.*answers\.csv"):
            write_atomically(path, b"new")
    assert [file.read_bytes() for file in tmp_path.iterdir()] == [b"new" if refusals == 2 else b"old"]


class Msvcrt:
    """A locked byte refuses others with EACCES until it is unlocked. Closing its file promises nothing at once."""

    LK_UNLCK, LK_NBLCK = 0, 2

    def __init__(self):
        self.holders = {}
        self.has_refused = threading.Event()

    def locking(self, descriptor, mode, count):
        region = os.fstat(descriptor).st_ino, os.lseek(descriptor, 0, os.SEEK_CUR), count
        if mode == self.LK_NBLCK and region not in self.holders:
            self.holders[region] = descriptor
        elif mode == self.LK_UNLCK and self.holders.get(region) == descriptor:
            del self.holders[region]
        else:
            self.has_refused.set()
            raise PermissionError(errno.EACCES, "Permission denied")


@pytest.fixture
def windows_lock(monkeypatch):
    msvcrt = Msvcrt()
    with monkeypatch.context() as windows:
        windows.setitem(sys.modules, "msvcrt", msvcrt)
        windows.setattr(sys, "platform", "win32")
        return runpy.run_path(lock.__file__)["locked"], msvcrt


def test_the_windows_lock_lets_one_writer_in_at_a_time(windows_lock, tmp_path):
    locked, msvcrt = windows_lock
    order = []

    def write_second():
        with locked(tmp_path):
            order.append("second")

    second = threading.Thread(target=write_second, daemon=True)
    with locked(tmp_path), locked(tmp_path):
        second.start()
        assert msvcrt.has_refused.wait(timeout=30)
        order.append("first")
    second.join(timeout=30)
    assert order == ["first", "second"]
    assert not msvcrt.holders


def test_a_folder_in_which_windows_cannot_make_the_lock_is_bad_input(windows_lock, tmp_path):
    locked, _ = windows_lock
    (tmp_path / ".tunnelcheck-lock").mkdir()
    with pytest.raises(InputError, match="cannot use"), locked(tmp_path):
        pass
