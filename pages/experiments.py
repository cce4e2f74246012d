"""The Experiments page: random networks, and the paper's figures from runs on this computer."""

from pathlib import Path

import platformdirs
import streamlit as st

from tpd_core.analysis.experiments import PRESETS, Study, load_results, run_study
from tpd_core.generators import FAMILIES, random_network
from tpd_core.model.case import Case
from tpd_core.report.charts.experiments import experiment_figures
from tpd_ui.frame.screen import Screen, show_page
from tpd_ui.jobs.board import Job
from tpd_ui.jobs.page import LASTING_SLOT
from tpd_ui.state.workspace import Workspace, with_few_resources
from tpd_ui.widgets.controls import action, chart, pick_one, remembered
from tpd_ui.widgets.safe_text import say

# Studies use random and sample networks only, so no case is written here.
FOLDER = Path(platformdirs.user_data_dir("tpd", appauthor=False), "experiments")
RUNNING = "running study"


def show_experiments(screen: Screen) -> None:
    with st.expander("Open a random network"):
        show_generator(screen.workspace)
    with st.container(horizontal=True, vertical_alignment="bottom"):
        titles = {name: study.title for name, study in PRESETS.items()}
        name = pick_one("Study", titles, width=320, **remembered("study", "quick"))
        study, key = PRESETS[name], ("study", name)
        results = load_results(study, FOLDER)
        finished = sum(result.status != "failed" for result in results)
        known = screen.jobs.known(key)
        running = st.session_state.get(RUNNING) == name and known is None

        def start() -> None:
            screen.jobs.forget(key)
            st.session_state[RUNNING] = name

        label = "Resume" if results else "Run the study"
        st.button(
            label, type="primary", disabled=running or finished == len(study.runs), on_click=action(start)
        )
    say(
        f"{study.description} It does not use your case. "
        "Each run is saved as it ends, so you can stop and resume."
    )
    with st.container():
        if running:
            screen.job(LASTING_SLOT, key, "Running the study", lambda job: run(study, job))
        elif known is not None and known.error:
            say(known.error, "error")
    st.progress(finished / len(study.runs), f"{finished:,} of {len(study.runs):,} runs done")
    for number, (title, caption, figure) in enumerate(experiment_figures(results)):
        st.subheader(title, anchor=False)
        chart(figure, f"figure {number}")
        say(caption, "muted")


def show_generator(workspace: Workspace) -> None:
    def generate() -> None:
        family, size, seed = (st.session_state[f"random {part}"] for part in ("family", "size", "seed"))
        workspace.open(with_few_resources(Case(random_network(family, size, seed))))

    with st.form("random network", border=False), st.container(horizontal=True, vertical_alignment="bottom"):
        st.selectbox("Kind of random network", list(FAMILIES), 0, FAMILIES.__getitem__, key="random family")
        st.number_input("People", 1, 5000, 40, key="random size", width=140)
        st.number_input("Seed", 0, key="random seed", width=140)
        is_pressed = st.form_submit_button("Generate and open", on_click=action(generate))
    say("It takes the place of the open case. Undo, on the Network page, brings that back.", "muted")
    if is_pressed:
        st.switch_page("pages/plan.py")


def run(study: Study, job: Job[None]) -> None:
    def show(done: int, total: int) -> None:
        job.detail = f"{done:,} of {total:,} runs done"
        # The charts are drawn again about thirty times a study.
        if done % (1 + total // 30) == 0:
            job.parts.append(done)

    run_study(study, FOLDER, progress=show, cancel=job)


show_page(
    "Experiments",
    "For researchers: random networks, and the figures of the paper that TPD is built on.",
    show_experiments,
    uses_case=False,
)
