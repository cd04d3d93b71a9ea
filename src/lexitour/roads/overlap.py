"""Keeps a server busy with the next request while the last reply is parsed."""

import threading
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from queue import Empty, SimpleQueue
from typing import TypeVar

Question = TypeVar("Question")
Answer = TypeVar("Answer")

# On Windows, a wait without an end does not hear Ctrl-C.
_SECONDS_A_WAIT = 0.2


def answers(
    ask: Callable[[Question], Answer], questions: Sequence[Question], at_once: int
) -> Iterator[tuple[Question, Answer]]:
    """Yield the answers as they come. The first question goes alone, to try the server.

    After a failure nothing more is asked, but it is raised only once the open questions have ended.
    The threads are daemons, which those of `concurrent.futures` are not, so Ctrl-C waits for none.
    """
    alone = len(questions) if at_once == 1 else 1
    for question in questions[:alone]:
        yield question, ask(question)
    outcomes: SimpleQueue[tuple[Question, Answer] | Exception] = SimpleQueue()

    def work(question: Question) -> None:
        try:
            outcomes.put((question, ask(question)))
        except Exception as error:
            outcomes.put(error)

    waiting, running, failure = list(reversed(questions[alone:])), 0, None
    while running or (waiting and failure is None):
        if waiting and failure is None and running < at_once:
            running += 1
            _start(work, waiting.pop())
            continue
        with suppress(Empty):
            outcome = outcomes.get(timeout=_SECONDS_A_WAIT)
            running -= 1
            if isinstance(outcome, Exception):
                failure = failure or outcome
            else:
                yield outcome
    if failure is not None:
        raise failure


def _start(work: Callable[[Question], None], question: Question) -> None:
    try:
        threading.Thread(target=work, args=[question], daemon=True).start()
    except RuntimeError:
        # The system refuses a further thread.
        work(question)
