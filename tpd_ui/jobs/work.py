"""The shapes that a page's background work takes. Each key holds all that its result depends on."""

from collections.abc import Callable, Hashable, Iterable, Sequence
from typing import Any, NamedTuple, TypeVar

import streamlit as st

from tpd_core.report.words import what_ifs
from tpd_ui.frame.screen import Screen
from tpd_ui.jobs.board import Job, Result
from tpd_ui.widgets.controls import action
from tpd_ui.widgets.safe_text import say

Part = TypeVar("Part")


class Step(NamedTuple):
    """A piece of longer work that is worth keeping on its own. `detail` is its line of progress."""

    key: Hashable
    detail: str
    work: Callable[[Job[None]], Any]


class Stepped(NamedTuple):
    """The results so far, by key. Work that was `stopped` or has failed is no longer `running`."""

    results: dict[Hashable, Any]
    running: bool = False
    stopped: bool = False


def result_of(
    screen: Screen, slot: str, key: Hashable, title: str, work: Callable[[Job[Result]], Result]
) -> Result | None:
    """The result of work that still gives one if it is stopped, with a line on the page if it was."""
    job = screen.job(slot, key, title, work)
    show_if_stopped(screen, slot, job)
    return job.result


def show_if_stopped(screen: Screen, slot: str, job: Job[Any]) -> None:
    if job.stopped and job.result is not None:
        with st.container(horizontal=True, vertical_alignment="center"):
            say(what_ifs.STOPPED, "warning")
            st.button("Start again", key=f"again {slot}", on_click=action(screen.jobs.forget, job.key))


def growing(
    screen: Screen,
    slot: str,
    key: Hashable,
    title: str,
    count: int,
    produce: Callable[[Job[None]], Iterable[Part]],
) -> tuple[list[Part], bool]:
    """Work that yields `count` results: those so far, and whether it has ended."""

    def work(job: Job[None]) -> None:
        job.detail = f"0 of {count} done"
        for part in produce(job):
            job.parts.append(part)
            job.detail = f"{len(job.parts)} of {count} done"

    job = screen.job(slot, (slot, key), title, work)
    done = job.done
    return list(job.parts), done


def step_by_step(
    screen: Screen, slot: str, title: str, steps: Sequence[Step], first: int | None = None
) -> Stepped:
    """Work through the steps, or only the `first` so many, and give all the results that there are.

    Each result is remembered as it comes, so leaving the page loses only the step in hand.
    """
    jobs, due = screen.jobs, steps[:first]

    def remembered() -> dict[Hashable, Any]:
        return {step.key: result for step in steps if (result := jobs.result(step.key)) is not None}

    def work(job: Job[None]) -> None:
        for step in due:
            job.detail = step.detail
            if (result := jobs.result(step.key)) is None:
                result = step.work(job)
            if job.is_set():
                return
            jobs.remember(step.key, result)
            job.parts.append(result)

    keys, results = tuple(step.key for step in due), remembered()
    if all(key in results for key in keys):
        return Stepped(results)
    job = screen.job(slot, (slot, keys), title, work)
    running = not job.done
    # The job has its own copies, in case the board has had to forget some.
    return Stepped(dict(zip(keys, job.parts, strict=False)) | remembered(), running, job.stopped)
