"""A real scheduler and two worker processes, all on loopback."""

import socket
from contextlib import contextmanager

import psutil
import pytest
from distributed import Client, Event, LocalCluster
from support.commands import (
    PATIENCE,
    SCRIPTS,
    fzncc,
    have_ended,
    read_until,
    running,
    solutions_in,
    solve,
    statistics_in,
    wait_until,
)
from support.problems import max_cut, queens


@pytest.fixture(scope="module")
def cluster():
    options = {"host": "127.0.0.1", "dashboard_address": None, "scheduler_kwargs": {"dashboard_address": "127.0.0.1:0"}}
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("DASK_DISTRIBUTED__COMM__TIMEOUTS__CONNECT", f"{PATIENCE}s")  # the machine may be loaded
        with LocalCluster(n_workers=2, threads_per_worker=1, silence_logs=100, **options) as cluster:
            yield cluster


@contextmanager
def occupied(cluster):
    """Other tasks hold every thread."""
    with Client(cluster, set_as_default=False) as client:
        client.wait_for_workers(2)
        release = Event("release", client)
        tasks = [client.submit(Event.wait, release, workers=[host], pure=False) for host in client.nthreads()]
        wait_until(lambda: all(client.processing().values()))
        try:
            yield
        finally:
            release.set()
            client.gather(tasks)


def leftovers(cluster):
    scheduler = cluster.scheduler
    names = [*scheduler.plugins, *scheduler.handlers, *scheduler.tasks, *scheduler.extensions["queues"].queues]
    return [name for name in names if "fzncc" in str(name)]


def searches(cluster):
    with Client(cluster, set_as_default=False) as client:
        client.wait_for_workers(2)
        hosts = [psutil.Process(nanny.pid) for nanny in cluster.workers.values()]
    return hosts, lambda: [child for host in hosts for child in host.children()]


def test_runs_a_worker_on_each_thread(cluster):
    flags = ["-s", "--iterations", 300, "-t", 0]
    remote = statistics_in(solve(max_cut(), *flags, "--cluster", cluster.scheduler_address))
    assert (remote["workers"], remote["iterations"]) == ("2", "600")
    assert int(remote["objective"]) > 300


def test_enumerates(cluster):
    output = solve(queens(6), "-a", "-t", 0, "--cluster", cluster.scheduler_address)
    assert len(solutions_in(output)) == 4 and output.endswith("==========\n")


def test_refuses_more_workers_than_threads(cluster):
    done = fzncc("run", "-", "-p", 3, "-t", 0, "--cluster", cluster.scheduler_address, input=max_cut())
    assert done.returncode == 3 and "has 2 threads" in done.stderr


def test_says_when_no_scheduler_answers(monkeypatch):
    monkeypatch.setenv("DASK_DISTRIBUTED__COMM__TIMEOUTS__CONNECT", "1s")
    with socket.socket() as unanswered:  # bound, so that the port is nobody else's
        unanswered.bind(("127.0.0.1", 0))
        address = f"tcp://127.0.0.1:{unanswered.getsockname()[1]}"
        done = fzncc("run", "-", "-t", 0, "--cluster", address, input=max_cut())
    assert done.returncode == 3 and f"cannot reach a Dask scheduler at {address}" in done.stderr


def test_searches_end_when_the_coordinator_is_killed(cluster, tmp_path):
    _, children = searches(cluster)
    (tmp_path / "cut.fzn").write_text(max_cut())
    with running(SCRIPTS / "fzn-fzncc", tmp_path / "cut.fzn", "-v", "--cluster", cluster.scheduler_address) as process:
        read_until(process.stderr, "solution, objective")
        found = wait_until(lambda: len(children()) == 2 and children())
        for search in found:
            search.suspend()  # only to save the processor
        process.kill()
        wait_until(lambda: have_ended(found))
    wait_until(lambda: not leftovers(cluster))


def test_a_run_that_never_gets_a_thread_says_so(cluster, tmp_path):
    (tmp_path / "cut.fzn").write_text(max_cut())
    command = SCRIPTS / "fzn-fzncc", tmp_path / "cut.fzn", "--cluster", cluster.scheduler_address
    with occupied(cluster), running(*command) as process:
        read_until(process.stderr, "waiting for a free thread on the Dask cluster")
        assert leftovers(cluster)
        process.terminate()
        assert process.wait(PATIENCE) == 3
        assert "no search started" in process.stderr.read()
    wait_until(lambda: not leftovers(cluster))


def test_a_lost_worker_loses_no_solution(cluster, tmp_path):
    hosts, _ = searches(cluster)
    (tmp_path / "cut.fzn").write_text(max_cut())
    with running(SCRIPTS / "fzn-fzncc", tmp_path / "cut.fzn", "-v", "--cluster", cluster.scheduler_address) as process:
        reported = int(read_until(process.stderr, "solution, objective").split()[-1])
        hosts[0].kill()
        assert "has left the cluster" in read_until(process.stderr, "is lost, and the others go on")
        hosts[1].kill()
        assert int(process.stdout.readline().removeprefix("cut = ").rstrip(";\n")) >= reported
        assert process.wait(PATIENCE) == 3
