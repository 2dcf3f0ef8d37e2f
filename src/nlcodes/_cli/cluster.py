"""The connection behind `--scheduler`."""

import logging
from collections.abc import Iterator
from concurrent.futures import Executor
from contextlib import ExitStack, contextmanager

from nlcodes._arguments import show
from nlcodes._errors import InputError

_CONNECT_SECONDS = 10
_WORKER_SECONDS = 60


@contextmanager
def dask_executor(address: str) -> Iterator[Executor]:
    try:
        from distributed import Client
    except ImportError:
        raise InputError("--scheduler needs the extra 'dask': pip install distributed") from None
    if not address.strip():
        raise InputError("--scheduler must be an address, such as tcp://127.0.0.1:8786")
    # Dask logs a traceback for each failure that it also raises.
    logging.getLogger("distributed").setLevel(logging.CRITICAL)
    with ExitStack() as stack:
        try:
            client = Client(address, timeout=_CONNECT_SECONDS, set_as_default=False)
            stack.enter_context(client)
            client.wait_for_workers(1, timeout=_WORKER_SECONDS)
        except (OSError, ValueError, OverflowError, RuntimeError) as error:
            raise InputError(f"--scheduler {show(address)}: {error}") from None
        # Not pure: a verdict must be established in this run, and never taken from a cache.
        yield client.get_executor(pure=False)
