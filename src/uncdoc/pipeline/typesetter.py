"""Who lays out the PDF: this process, or one that has got ready while the budgets were evaluated."""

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
    process = multiprocessing.Process(target=_serve, args=(theirs, ours), daemon=True)
    with suppress(OSError), theirs:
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


def _serve(connection: Any, parents_end: Any) -> None:
    parents_end.close()  # or this process would outlive a parent that is killed
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    signal.signal(signal.SIGTERM, lambda *_: sys.exit())  # so that its temporary folder is removed
    with suppress(Exception), connection:
        pdf.load_library()
        connection.send(pdf.render_pdf(*connection.recv()))
