"""A second process that validates folds, because Python's global lock lets only one thread run.

multiprocessing would import the caller's script again, and a pool outlives a parent that is killed. This
worker ends when its standard input closes. The caller validates any fold that it does not finish.
"""

import pickle
import subprocess
import sys
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import Any

from threadpoolctl import threadpool_limits

from regressions.formulas.catalogue import own_definitions, own_formulas_from

_START = "import sys; sys.path.append(sys.argv[1]); from regressions.fitting.worker import serve; serve()"


class Worker:
    def __init__(self, process: "subprocess.Popen[bytes]") -> None:
        self._process = process
        self._definitions = own_definitions()  # read here, for another thread does not see them

    def validate_fold(self, *arguments: Any) -> Any:
        """The result, or None if the worker has died."""
        assert self._process.stdin and self._process.stdout
        try:
            pickle.dump((self._definitions, arguments), self._process.stdin)
            self._process.stdin.flush()
            return pickle.load(self._process.stdout)
        except (OSError, ValueError, EOFError, pickle.UnpicklingError):
            return None


@contextmanager
def worker() -> Iterator[Worker]:
    command = [sys.executable, "-P", "-c", _START, str(Path(__file__).parents[2])]
    process = subprocess.Popen(
        command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL
    )
    try:
        yield Worker(process)
    finally:
        process.kill()
        with suppress(OSError), process:  # closes the pipes, and waits
            pass


def serve() -> None:
    from regressions.fitting.estimator import validate_fold

    with threadpool_limits(1), suppress(EOFError):
        while True:
            definitions, arguments = pickle.load(sys.stdin.buffer)
            with own_formulas_from(definitions.__iter__):
                pickle.dump(validate_fold(*arguments), sys.stdout.buffer)
            sys.stdout.buffer.flush()
