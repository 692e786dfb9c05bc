"""Who lays out the PDF: this process, or one that has got ready while the budgets were evaluated."""

import gc
import signal
import sys
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager, suppress
from datetime import date
from functools import partial
from typing import Any, TypeAlias

from uncdoc.report import pdf

# Takes the HTML, its date and the attachments, and gives what waits for the PDF and its warnings.
Waiting: TypeAlias = Callable[[], tuple[bytes, list[str]]]
Typesetter: TypeAlias = Callable[[str, date, Mapping[str, bytes]], Waiting]


def in_this_process(html: str, day: date, attachments: Mapping[str, bytes]) -> Waiting:
    """The typesetter that starts only when it is waited for."""
    return partial(pdf.render_pdf, html, day, attachments)


@contextmanager
def in_another_process() -> Iterator[Typesetter]:
    """A typesetter for one document. Whatever goes wrong there is done again here, and reported as usual."""
    import multiprocessing

    ours, theirs = multiprocessing.Pipe()
    process = multiprocessing.Process(target=_serve, args=(theirs, ours, gc.get_threshold()), daemon=True)
    with suppress(OSError), theirs, _ignoring_ctrl_c():
        if not multiprocessing.current_process().daemon:  # which may start no process
            process.start()

    def start(html: str, day: date, attachments: Mapping[str, bytes]) -> Waiting:
        with suppress(OSError):
            ours.send((html, day, dict(attachments)))

        def wait() -> tuple[bytes, list[str]]:
            with suppress(OSError, EOFError):
                made: tuple[bytes, list[str]] = ours.recv()
                return made
            return pdf.render_pdf(html, day, attachments)

        return wait

    try:
        yield start
    finally:
        ours.close()
        if process.is_alive():
            process.terminate()
            process.join()


@contextmanager
def _ignoring_ctrl_c() -> Iterator[None]:
    """A moment in which to start a process that ignores Ctrl-C from its first line on, and prints no traceback."""
    before = None
    with suppress(ValueError):  # only the main thread may set a handler
        before = signal.signal(signal.SIGINT, signal.SIG_IGN)
    try:
        yield
    finally:
        if before is not None:
            signal.signal(signal.SIGINT, before)


def _serve(connection: Any, parents_end: Any, gc_threshold: tuple[int, int, int]) -> None:
    """The other process: import WeasyPrint, wait for one document, and send its PDF back."""
    parents_end.close()  # or this process would outlive a parent that is killed
    # A process that is spawned, as on Windows and macOS, may have inherited neither of these.
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    gc.set_threshold(*gc_threshold)
    with suppress(Exception), connection:
        pdf.load_library()
        html, day, attachments = connection.recv()
        # Only the layout has a temporary folder to remove. At any other time this process may simply die.
        signal.signal(signal.SIGTERM, lambda *_: sys.exit())
        made = pdf.render_pdf(html, day, attachments)
        signal.signal(signal.SIGTERM, signal.SIG_DFL)
        connection.send(made)
