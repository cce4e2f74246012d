"""A local worker process: it reads one run a line, and answers each with a line."""

import json
import os
import sys
import threading
from queue import SimpleQueue

from tpd_core.analysis.experiments.measure import load_solvers, measure
from tpd_core.analysis.experiments.study import Run


def serve() -> None:
    # Whatever a library prints must stay out of the answers.
    answers = os.fdopen(os.dup(sys.stdout.fileno()), "w", encoding="utf-8")
    os.dup2(sys.stderr.fileno(), sys.stdout.fileno())
    requests: SimpleQueue[str] = SimpleQueue()
    threading.Thread(target=_listen, args=(requests,), daemon=True).start()
    try:
        load_solvers()
    except Exception as error:
        print(json.dumps({"error": repr(error)}), file=answers, flush=True)
        return
    print(json.dumps({"ready": True}), file=answers, flush=True)
    while True:
        result = measure(Run(**json.loads(requests.get())))
        print(json.dumps({"result": result.to_dict()}), file=answers, flush=True)


def _listen(requests: SimpleQueue[str]) -> None:
    for line in sys.stdin:
        requests.put(line)
    # The pipe closes however the parent ends, so no worker outlives it, even in the middle of a run.
    os._exit(0)


if __name__ == "__main__":
    serve()
