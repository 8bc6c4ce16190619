"""The pictures that the dgcc command does not draw itself."""

from pathlib import Path
from typing import Any

import numpy as np

from .runner import Array, Columns


def panels(rows: int, columns: int, size: tuple[float, float], **options: Any) -> tuple[Any, Any]:
    # Matplotlib takes long to load, and most sections draw nothing.
    from matplotlib.figure import Figure

    figure = Figure(figsize=size, dpi=100, layout="constrained")
    return figure, figure.subplots(rows, columns, squeeze=False, **options).ravel()


def history(steps: Columns, path: Path) -> None:
    figure, axes = panels(2, 1, (8, 4), sharex=True)
    for axis, column in zip(axes, ("max_viscosity", "dt"), strict=True):
        axis.plot(steps["t"], steps[column], linewidth=0.6)
        axis.set(ylabel=column, ylim=(0, None))
    axes[-1].set_xlabel("t")
    figure.savefig(path)


def order_maps(maps: dict[str, Array], times: Array, path: Path) -> None:
    figure, axes = panels(1, len(maps), (10, 3), sharey=True)
    for axis, (detector, orders) in zip(axes, maps.items(), strict=True):
        x = (np.arange(orders.shape[1]) + 0.5) * 2 / orders.shape[1] - 1
        colours = axis.pcolormesh(x, times, orders, vmin=0, vmax=7)
        axis.set(title=f"viscosity.detector = {detector}", xlabel="x")
    axes[0].set_ylabel("t")
    figure.colorbar(colours, ax=axes, label="order of convergence")
    figure.savefig(path)


def densities(points: Array, fields: Columns, path: Path) -> None:
    """Each field under its title, on one colour scale."""
    figure, axes = panels(len(fields), 1, (9, 2.6 * len(fields)), sharex=True)
    for axis, (title, field) in zip(axes, fields.items(), strict=True):
        colours = axis.tripcolor(*points.T, field, shading="gouraud", vmin=1.4, vmax=22)
        axis.set(title=title, ylabel="y", aspect="equal")
        axis.margins(0)
    axes[-1].set_xlabel("x")
    figure.colorbar(colours, ax=axes, label="density")
    figure.savefig(path)


def roofline(reports: dict[str, dict[str, Any]], peak: float, bandwidth: float, path: Path) -> None:
    """Each kernel that takes a twentieth of its case's time or more."""
    figure, (axis,) = panels(1, 1, (8, 5))
    intensity = np.geomspace(0.1, 100, 200)
    roof = np.minimum(peak, bandwidth * intensity) / 1e9
    axis.loglog(intensity, roof, "k", label="this machine's roofline")
    axis.loglog(intensity, roof / 2, "k:", label="half of it")
    for case, report in reports.items():
        total = sum(kernel["seconds"] * kernel["launches"] for kernel in report["kernels"])
        shown = {
            k["name"]: (k["flops"] / k["bytes"], k["flops"] / k["seconds"] / 1e9)
            for k in report["kernels"]
            if k["flops"] and k["seconds"] * k["launches"] > total / 20
        }
        axis.plot(*zip(*shown.values(), strict=True), "o", label=case)
        for name, point in shown.items():
            axis.annotate(name, point, xytext=(4, -3), textcoords="offset points", fontsize=7)
    axis.set(xlabel="flops for each byte", ylabel="GFLOP/s")
    axis.legend()
    figure.savefig(path)


def energies(curves: dict[str, tuple[Array, Array]], path: Path) -> None:
    figure, (left, right) = panels(1, 2, (9, 3.2))
    for (name, (times, energy)), style in zip(curves.items(), ("-", "--"), strict=False):
        left.plot(times, energy, style, label=name)
        right.plot(times, -np.gradient(energy, times), style)
    left.set(xlabel="t", ylabel="kinetic energy")
    right.set(xlabel="t", ylabel="its rate of loss")
    left.legend()
    figure.savefig(path)


def shrink_animation(path: Path) -> None:
    """dgcc's own are lossless, and too large for a manual."""
    from PIL import Image, ImageSequence

    with Image.open(path) as animation:
        first, *rest = (frame.convert("RGB") for frame in ImageSequence.Iterator(animation))
    first.save(path, save_all=True, append_images=rest, duration=80, loop=0, quality=50)
