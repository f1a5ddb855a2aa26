"""A pytest plugin that times and traces each test, or else runs the chosen ones in their order."""

import json
import os
import time
from collections.abc import Generator
from pathlib import Path

import coverage
import pytest

_seconds: dict[str, float] = {}


def pytest_collection_modifyitems(items: list[pytest.Item]) -> None:
    if path := os.environ.get("MUTATE_CHOSEN"):
        by_id = {item.nodeid: item for item in items}
        items[:] = [by_id[id] for id in json.loads(Path(path).read_text()) if id in by_id]


@pytest.hookimpl(wrapper=True)
def pytest_runtest_protocol(item: pytest.Item) -> Generator[None, object, object]:
    if tracer := coverage.Coverage.current():
        tracer.switch_context(item.nodeid)
    start = time.perf_counter()
    result = yield
    _seconds[item.nodeid] = time.perf_counter() - start
    return result


def pytest_sessionfinish() -> None:
    if path := os.environ.get("MUTATE_SECONDS"):
        Path(path).write_text(json.dumps(_seconds))
