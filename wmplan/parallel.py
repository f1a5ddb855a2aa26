"""One way to run many tasks: in this process, in several, or on a Dask cluster."""

import logging
import multiprocessing
import os
import signal
import sys
import threading
from collections import deque
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import Executor, Future, ProcessPoolExecutor
from contextlib import contextmanager
from dataclasses import dataclass
from typing import Any, TypeVar

from wmplan import limits
from wmplan.errors import InputError, listing

Task = TypeVar("Task")
Result = TypeVar("Result")
Progress = Callable[[float], None]  # takes the share of the work that is done

_CONNECT_SECONDS, _WORKER_SECONDS = 3, 15
_MOST_ON_WINDOWS = 61  # processes that Python can wait for there
_SHARED_PACKAGES = {"python": "Python", "distributed": "Dask", "numpy": "numpy", "wmplan": "wmplan"}


def no_progress(share: float) -> None:
    pass


@dataclass(frozen=True)
class Workers:
    jobs: int = 1
    scheduler: str | None = None
    progress: Progress = no_progress

    def __post_init__(self) -> None:
        if self.jobs < 1:
            raise InputError(f"--jobs {self.jobs}: expected 1 or more")
        limits.JOBS.check(self.jobs, "--jobs", "use one for each core")

    def map(self, function: Callable[[Task], Result], tasks: Sequence[Task]) -> Iterator[Result]:
        """Results in the tasks' order, so that sums over them never depend on the workers."""
        self.progress(0)
        for done, result in enumerate(self._results(function, tasks), start=1):
            self.progress(done / len(tasks))
            yield result

    def _results(
        self, function: Callable[[Task], Result], tasks: Sequence[Task]
    ) -> Iterator[Result]:
        if self.scheduler is None and (self.jobs == 1 or len(tasks) <= 1):
            yield from map(function, tasks)
            return
        local = _processes(min(self.jobs, len(tasks)))
        with local if self.scheduler is None else _cluster(self.scheduler) as (executor, width):
            # Only a few tasks are in flight, so that waiting results do not pile up in memory.
            waiting: deque[Future[Result]] = deque()
            for task in tasks:
                waiting.append(executor.submit(function, task))
                if len(waiting) > 4 * width:
                    yield waiting.popleft().result()
            while waiting:
                yield waiting.popleft().result()


@contextmanager
def _processes(jobs: int) -> Iterator[tuple[Executor, int]]:
    if sys.platform == "win32":
        jobs = min(jobs, _MOST_ON_WINDOWS)
    pool = ProcessPoolExecutor(jobs, initializer=_start_worker)
    try:
        yield pool, jobs
    except BaseException:
        for process in list(pool._processes.values()):  # no public way before Python 3.14
            process.terminate()
        # A worker may have died halfway through a result, for whose end the pool would wait
        # forever.
        pool._result_queue._writer.close()  # type: ignore[attr-defined]
        raise
    finally:
        pool.shutdown(cancel_futures=True)


def _start_worker() -> None:
    # Ctrl-C reaches every process of the group; only the parent should answer it.
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    threading.Thread(target=_end_with_the_parent, daemon=True).start()


def _end_with_the_parent() -> None:
    """Wait for the parent to end, and follow it. One that is killed cannot stop its workers."""
    parent = multiprocessing.parent_process()
    assert parent
    parent.join()
    os._exit(1)


@contextmanager
def _cluster(address: str) -> Iterator[tuple[Executor, int]]:
    """Tasks carry all their data, so workers need wmplan itself and none of the user's files."""
    try:
        from distributed import Client
    except ImportError:
        raise InputError(
            "--scheduler needs Dask; install it with `pip install 'wmplan[cluster]'`"
        ) from None
    logging.getLogger("distributed").setLevel(logging.CRITICAL)
    try:
        client: Any = Client(address, timeout=_CONNECT_SECONDS, set_as_default=False)  # type: ignore[no-untyped-call]
    except (OSError, ValueError, RuntimeError) as error:
        raise InputError(
            f"--scheduler {address}: cannot be reached ({error}); start it with `dask scheduler`, "
            "from the same versions of Python and Dask, and give its address as tcp://HOST:PORT"
        ) from None
    with client:
        try:
            client.wait_for_workers(1, timeout=_WORKER_SECONDS)
        except TimeoutError:
            raise InputError(
                f"--scheduler {address}: no workers; start one with `dask worker {address}`"
            ) from None
        _require_our_versions(address, client.get_versions(packages=["wmplan"]))
        yield client.get_executor(pure=False), sum(client.nthreads().values())


def _require_our_versions(address: str, versions: dict[str, Any]) -> None:
    """Tasks travel as pickles, which other versions may misread or compute differently."""

    def version(machine: dict[str, Any], package: str) -> str:
        full = str(machine["packages"].get(package) or "none")
        return full if package == "wmplan" else ".".join(full.split(".")[:2])

    faults = []
    for package, name in _SHARED_PACKAGES.items():
        machines = list(versions["workers"].values())
        if package in ("python", "distributed"):
            machines.append(versions["scheduler"])
        ours = version(versions["client"], package)
        if others := sorted({version(each, package) for each in machines} - {ours}):
            faults.append(
                f"--scheduler {address}: the cluster has {name} {listing(others)}, and this "
                f"machine {ours}; install {ours} on each"
            )
    if faults:
        raise InputError(*faults)
