"""What many gauges cost."""

from collections.abc import Callable

from .runner import Settings
from .study import Study, table
from .versus import TRIANGLES, fastest

STEPS = 150
THOUSAND: Settings = {
    "gauges.points": "plane([0.01, 0.02], [0.98, 0.03], [0.02, 0.97], [40, 25])",
    "gauges.every": "step",
}


def gauges(study: Study) -> None:
    """Smooth flow on 8,192 triangles at N = 4: ms of the clock for a step of a run, and with a
    thousand gauges written after it."""

    def timer(extra: Settings) -> Callable[[], float]:
        def seconds(steps: int) -> float:
            flags = ["--steps", str(steps)]
            run = study.dgcc.run(TRIANGLES.example, TRIANGLES.settings | extra, flags=flags)
            return run.seconds_to_history

        # The difference leaves out the start and the checkpoint.
        return lambda: 1e3 * (seconds(10 + STEPS) - seconds(10)) / STEPS

    study.dgcc.run(TRIANGLES.example, TRIANGLES.settings, flags=["--steps", "0"])  # Compiles.
    plain, gauged = fastest(study, [timer({}), timer(THOUSAND)])
    row = [f"{plain:.3g}", f"{gauged:.3g}", study.at_most(gauged / plain, 1.1)]
    table(["no gauges", "a thousand", "ratio"], [row])
