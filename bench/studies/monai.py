"""The Monai valley tsunami, beside the gauges of Matsuyama and Tanaka's experiment at CRIEPI.

Its data are benchmark 2 of the Third International Workshop on Long-Wave Runup Models (2004). They
are in github.com/anuga-community/anuga_core, under validation_tests/experimental_data/okushiri.
Put the three files below into a folder, and name it in DGCC_MONAI."""

import os
import shutil
import tempfile
from pathlib import Path

import numpy as np

from .runner import ROOT, Array, execute, read_columns
from .study import Study, table

MEASURED = "output_ch5-7-9.txt"
FILES = ["Benchmark_2_Bathymetry.asc", "Benchmark_2_input.txt", MEASURED]
END = 22.5
# The mean differences, in mm, that ANUGA's own test of this case expects.
ANUGA = {"ch5": 3.4, "ch7": 2.9, "ch9": 3.2}


def arrival(times: Array, heights: Array) -> float:
    """The main bore is the first wave to pass three quarters of the gauge's peak."""
    return float(times[np.argmax(heights > 0.75 * heights.max())])


def monai(study: Study) -> None:
    """Three gauges over the first 22.5 s: peaks in cm, the main bore's arrival in s, and the mean
    difference from the measurements in mm."""
    data = Path(os.environ.get("DGCC_MONAI", ROOT.parent / "shared" / "data" / "monai"))
    if not all((data / name).is_file() for name in FILES):
        print("Skipped: the data are absent. bench/studies/monai.py says where to get them.\n")
        return
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        for file in FILES:
            (folder / file).symlink_to((data / file).resolve())
        program = shutil.copy(ROOT / "bench" / "monai.claw", folder)
        out = str(folder / "out")
        execute(study.dgcc.words(program, {}, ["--quiet", "--out", out]))
        computed = read_columns(folder / "out" / "monitors.csv")
        (picture := study.picture("monai")).unlink(missing_ok=True)
        window = ["--window", f"t=0:{END}", "--data", str(data / MEASURED)]
        execute([str(study.dgcc.command), "plot", out, "--monitors", *window, "-o", str(picture)])
    measured = np.loadtxt(data / MEASURED, skiprows=1)
    times, *gauges = measured[measured[:, 0] <= END].T
    rows = []
    for (gauge, most), theirs in zip(ANUGA.items(), gauges, strict=True):
        ours = np.interp(times, computed["t"], computed[gauge])
        peak = study.near(ours.max(), theirs.max(), 0.15 * theirs.max())
        bore = study.near(arrival(times, ours), arrival(times, theirs), 0.3)
        rows.append([gauge, peak, bore, study.at_most(10 * np.abs(ours - theirs).mean(), most)])
    table(["gauge", "peak", "arrival", "mean difference"], rows)
