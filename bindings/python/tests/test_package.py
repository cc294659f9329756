import doctest
import importlib
import importlib.metadata
import os
import pathlib
import signal
import subprocess
import sys
import sysconfig
import threading
import urllib.request

import pytest
import uscs
from conftest import PROJECT, program

SCRIPT = pathlib.Path(sysconfig.get_path("scripts")) / "uscs"
posix_only = pytest.mark.skipif(os.name != "posix", reason="it sends a signal")


@pytest.mark.parametrize("name", ["uscs", "uscs._rules", "uscs._tables"])
def test_the_docstrings_are_true(name):
    results = doctest.testmod(importlib.import_module(name))
    assert results.attempted > 0 and results.failed == 0


@pytest.mark.parametrize("page", ["README.md", "docs/python.md"])
def test_the_docs_are_true(page):
    blocks = (PROJECT / page).read_text(encoding="utf-8").split("```")
    session = "".join(block.removeprefix("pycon") for block in blocks if block.startswith("pycon"))
    results = doctest.DocTestRunner().run(doctest.DocTestParser().get_doctest(session, {}, page, page, 0))
    assert results.attempted > 0 and results.failed == 0


def test_it_needs_neither_pandas_nor_polars():
    code = "import sys, uscs; uscs.classify_table([{'ll': 40}]); print({'pandas', 'polars', 'numpy'} & {*sys.modules})"
    assert subprocess.check_output([sys.executable, "-c", code], text=True) == "set()\n"


def test_the_program_has_its_streams_statuses_and_version():
    run = program("classify", "-", "--format", "csv", stdin="fines,ll,pl\n90,40,20\n")
    assert run.returncode == 0 and "CL,Lean clay" in run.stdout
    assert [program(*it).returncode for it in [("diff", "d2487-17", "is-1498"), ("check", "absent")]] == [1, 2]
    assert subprocess.check_output([SCRIPT, "--version"], text=True).split() == ["uscs", uscs.__version__]
    assert importlib.metadata.version("uscs") == uscs.__version__


@posix_only
@pytest.mark.usefixtures("ctrl_c")
def test_the_workbench_is_served_and_ctrl_c_stops_it():
    with subprocess.Popen([SCRIPT, "workbench", "--no-open"], stdout=subprocess.PIPE, text=True) as server:
        try:
            direct = urllib.request.build_opener(urllib.request.ProxyHandler({}))
            assert b"<title>" in direct.open(server.stdout.readline().strip()).read()
            server.send_signal(signal.SIGINT)
            assert server.wait(60) is not None
        finally:
            server.kill()


@posix_only
@pytest.mark.usefixtures("ctrl_c")
def test_other_threads_run_during_a_table_and_ctrl_c_stops_it(tmp_path):
    """The table comes through a pipe that has no end, from a thread that needs the GIL."""
    pipe = tmp_path / "endless.csv"
    os.mkfifo(pipe)
    was_closed = threading.Event()

    def feed():
        rows = b"90,40,20\n" * 50_000
        with open(pipe, "wb", buffering=0) as file:
            file.write(b"fines,ll,pl\n" + rows)
            os.kill(os.getpid(), signal.SIGINT)
            try:
                while True:
                    file.write(rows)
            except BrokenPipeError:
                was_closed.set()

    threading.Thread(target=feed, daemon=True).start()
    with pytest.raises(KeyboardInterrupt):
        uscs.classify_table(pipe)
    assert was_closed.wait(60)


@posix_only
@pytest.mark.usefixtures("ctrl_c")
def test_ctrl_c_stops_an_analysis():
    old, new = uscs.RuleSet.load("d2487-17"), uscs.RuleSet.load("d2488")
    threading.Timer(0.1, os.kill, [os.getpid(), signal.SIGINT]).start()
    with pytest.raises(KeyboardInterrupt):
        old.diff(new, budget=10**15)
