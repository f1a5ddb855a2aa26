"""One way to run many tasks: in this process, or in several."""

import signal
from collections import deque
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import Executor, Future, ProcessPoolExecutor
from contextlib import contextmanager
from dataclasses import dataclass
from typing import TypeVar

from wmplan import limits
from wmplan.errors import InputError

Task = TypeVar("Task")
Result = TypeVar("Result")
Progress = Callable[[float], None]  # takes the share of the work that is done


def no_progress(share: float) -> None:
    pass


@dataclass(frozen=True)
class Workers:
    jobs: int = 1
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
        if self.jobs == 1 or len(tasks) <= 1:
            yield from map(function, tasks)
            return
        with _processes(min(self.jobs, len(tasks))) as (executor, width):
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
    # Ctrl-C reaches every process of the group; only this one should answer it.
    pool = ProcessPoolExecutor(
        jobs, initializer=signal.signal, initargs=(signal.SIGINT, signal.SIG_IGN)
    )
    try:
        yield pool, jobs
    except BaseException:
        for process in list(pool._processes.values()):  # no public way before Python 3.14
            process.terminate()
        raise
    finally:
        pool.shutdown(cancel_futures=True)
