import os
import signal
import threading
import time

import pytest

from armatura.model.notices import Notice
from armatura.pipeline import sharing
from armatura.pipeline.sharing import can_fork, share

needs_fork = pytest.mark.skipif(not can_fork(), reason="this machine writes in one process")


def wait_for(path):
    for _ in range(6000):
        if path.exists() and path.read_text():
            return int(path.read_text())
        time.sleep(0.01)
    raise TimeoutError(path)


def sign(path):
    with path.open("a") as file:
        file.write(str(os.getpid()))


def is_gone(process):
    try:
        os.kill(process, 0)
    except ProcessLookupError:
        return True
    return False


@needs_fork
def test_two_processes_do_each_task_once(tmp_path):
    names, started = [tmp_path / str(n) for n in range(40)], []
    tasks = [lambda: wait_for(names[0]), *(lambda name=name: sign(name) for name in names)]
    share(tasks, started.append)
    second = wait_for(names[0])
    assert second != os.getpid()
    assert {wait_for(name) for name in names} <= {second, os.getpid()}
    assert sorted(started) == list(range(41))
    assert is_gone(second)


@needs_fork
def test_an_error_in_the_second_process_is_raised_in_the_first(tmp_path):
    def full_disk():
        sign(tmp_path / "tried")
        raise OSError(28, "No space left on device")

    with pytest.raises(OSError, match="No space"):
        share([lambda: wait_for(tmp_path / "tried"), full_disk])


@needs_fork
def test_the_work_of_a_process_that_dies_is_done_again(tmp_path):
    first = os.getpid()

    def fragile():
        if os.getpid() != first:
            sign(tmp_path / "died")
            os.kill(os.getpid(), signal.SIGKILL)
        sign(tmp_path / "done")

    share([lambda: wait_for(tmp_path / "died"), fragile])
    assert wait_for(tmp_path / "done") == first


@needs_fork
def test_an_interrupt_ends_the_second_process(tmp_path):
    def endless():
        sign(tmp_path / "busy")
        time.sleep(600)

    def interrupted():
        wait_for(tmp_path / "busy")
        raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        share([interrupted, endless])
    assert is_gone(wait_for(tmp_path / "busy"))
    assert signal.SIGINT not in signal.pthread_sigmask(signal.SIG_BLOCK, ())


@pytest.mark.parametrize("why", ["small", "macOS", "thread", "no memory"])
def test_one_process_does_it_all_where_a_fork_is_no_good(monkeypatch, why):
    def fork():
        assert why == "no memory"
        raise OSError(12, "Cannot allocate memory")

    monkeypatch.setattr(os, "fork", fork, raising=False)
    if why == "macOS":
        monkeypatch.setattr(sharing.sys, "platform", "darwin")
    if why == "thread":
        monkeypatch.setattr(threading, "enumerate", lambda: [threading.Thread()])
    done = []
    share([lambda n=n: done.append(n) for n in range(3)], is_worth_it=why != "small")
    assert done == [0, 1, 2]


@needs_fork
def test_results_come_back_in_order_and_hold_the_very_objects_that_they_were_given(tmp_path):
    older = Notice("older", "info", "Made before the fork.")

    def noticed():
        sign(tmp_path / "second")
        return older, Notice("newer", "info", str(os.getpid()))

    second, (same, newer) = share([lambda: wait_for(tmp_path / "second"), noticed])
    assert same is older
    assert newer.message == str(second) != str(os.getpid())


@needs_fork
def test_a_result_that_cannot_be_sent_is_made_again(tmp_path):
    def unsendable():
        sign(tmp_path / str(os.getpid()))
        return lambda process=os.getpid(): process  # noqa: B008

    def waiting():
        while not any(tmp_path.iterdir()):
            time.sleep(0.01)

    assert share([waiting, unsendable])[1]() == os.getpid()


@needs_fork
def test_a_shared_task_starts_no_third_process():
    assert share([can_fork, can_fork]) == [False, False]
    assert can_fork()


def test_more_tasks_than_a_pipe_holds_are_all_done():
    assert share([lambda n=n: n for n in range(20_000)]) == list(range(20_000))
