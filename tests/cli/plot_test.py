"""Reads the pixels of `dgcc plot` and of a run's pictures, beside formulas for the fields."""

import os
import subprocess
import unittest

import numpy as np
from matplotlib import colormaps
from PIL import Image, ImageSequence
from python_case import Case

BLUE, ORANGE = (0, 114, 178), (213, 94, 0)
PLAIN = ("--steps=0", "--set=plain=1")  # Then ρ is x + 2 y² + z, which every order holds exactly.


def pixels_of(image):
    return np.asarray(image.convert("RGB"), dtype=int)


def first_panel(pixels):
    """What lies within the first black frame, less two pixels on each side, with y rising."""
    black = pixels.sum(axis=2) < 200
    top = np.argmax(black[:, : min(black.shape[1], 800)].mean(axis=1) > 0.55)
    left = np.argmax(black[top : top + 150].mean(axis=0) > 0.95)
    width = 3 + np.argmin(black[top, left + 3 :])
    # A tick may lengthen the side.
    side = black[top : top + 4 + np.argmin(black[top + 3 :, left]), left : left + width]
    height = 1 + np.nonzero(side.mean(axis=1) > 0.95)[0][-1]
    return pixels[top + 3 : top + height - 3, left + 3 : left + width - 3][::-1]


def places(panel, x=(0, 1), y=(0, 1)):
    shares = [(np.arange(n) + 2.5) / (n + 4) for n in panel.shape[:2]]
    up, right = np.meshgrid(*shares, indexing="ij")
    return x[0] + right * (x[1] - x[0]), y[0] + up * (y[1] - y[0])


def assert_colours(panel, fractions, name="viridis"):
    palette = 255 * colormaps[name](np.linspace(0, 1, 256))[:, :3]
    misses = np.abs(panel[::17, ::17, None] - palette).sum(axis=3)
    np.testing.assert_array_less(misses.min(axis=2), 25)
    expected = np.clip(fractions[::17, ::17], 0, 1)
    # dgcc's viridis is straight between nine colours, which takes up most of this.
    np.testing.assert_allclose(misses.argmin(axis=2) / 255, expected, atol=0.03)


def marked(panel, colour, x, y):
    """The places of a colour's pixels."""
    where = np.abs(panel - colour).sum(axis=2) < 30
    assert where.sum() > 50
    return [coordinate[where] for coordinate in places(panel, x, y)]


class PlotCase(Case):
    def plot(self, *options):
        command = [os.environ["DGCC"], "plot", "case.out", "--resolution=1", *options]
        result = subprocess.run(command, cwd=self.folder, capture_output=True, encoding="utf-8")
        self.assertEqual(result.returncode, 0, result.stderr)
        path = self.folder / result.stdout.removeprefix("picture in ").strip()
        return self.enterContext(Image.open(path))

    def panel(self, *options):
        return first_panel(pixels_of(self.plot(*options)))


class Maps(PlotCase):
    def test_values_gradients_and_edges_on_every_shape(self):
        edges = {"triangle": [1 / 2], "quad": [1 / 3, 2 / 3], "tet": [], "hex": [1 / 2]}
        for shape, rows in edges.items():
            with self.subTest(shape):
                self.dgcc(shape, *PLAIN)
                solid = shape in ("tet", "hex")
                view = ["--columns=ρ", *["--slice=z=0.3"] * solid]
                panel = self.panel(*view, "--window=x=0.2:0.8,y=0.4:", "--limits=1:2.5")
                x, y = places(panel, (0.2, 0.8), (0.4, 1))
                assert_colours(panel, (x + 2 * y**2 + 0.3 * solid - 1) / 1.5)

                panel = self.panel(*view, "--schlieren", "--limits=0:40")
                slope = np.sqrt(1 + (4 * places(panel)[1]) ** 2 + solid)
                np.testing.assert_allclose(panel[..., 0], 255 * np.exp(-15 * slope / 40), atol=4)

                lines = self.panel(*view, "--mesh", "--lines-only")[..., 0] < 240
                self.assertTrue(0.002 < lines.mean() < 0.03, lines.mean())
                found = places(lines)[1][lines.mean(axis=1) > 0.9, 0]
                for row in rows:
                    self.assertLess(np.abs(found - row).min(), 0.003)

    def test_scales_contours_and_vectors(self):
        self.dgcc("quad", *PLAIN)
        panel = self.panel("--columns=ρ", "--scale=log", "--limits=ρ=0.1:")
        x, y = places(panel)
        assert_colours(panel, np.log((x + 2 * y**2) / 0.1) / np.log(30))
        assert_colours(self.panel("--scale=diverging"), 0.5 + (x + 2 * y**2) / 6, "RdBu_r")

        panel = self.panel("--contours=3", "--limits=0.5:2.5", "--lines-only")
        levels = (x + 2 * y**2)[panel[..., 0] < 128]
        self.assertEqual(set(np.round(levels / 0.05) * 5), {50, 150, 250})

        self.dgcc("quad", "--steps=0", "--refine=2", "--overwrite")
        wave = np.cos(4 * x - 3 * y)
        assert_colours(self.panel("--columns=v_y", "--limits=-1:1"), (1 + y * wave) / 2)
        assert_colours(self.panel("--columns=v", "--limits=0:2"), np.hypot(x, y) * abs(wave) / 2)

    def test_slices_across_each_axis_from_several_ranks(self):
        self.dgcc("hex", *PLAIN, launcher=self.on_ranks(3))
        panel = self.panel("--slice=x=1", "--limits=0:4")
        first, second = places(panel)
        assert_colours(panel, (1 + 2 * first**2 + second) / 4)
        assert_colours(self.panel("--slice=y=0.5", "--limits=0:4"), (first + 0.5 + second) / 4)


class Curves(PlotCase):
    def test_a_window_with_measurements(self):
        self.dgcc("interval", "--steps=0")
        table = "Run 7\nX (m);other;ρ (kg)\n0,3;5;0,2\n0,4;5;\n0,9;5;0,5\n"
        (self.folder / "lab.csv").write_text(table, encoding="utf-8")
        panel = self.panel("--window=x=0.25:0.75", "--limits=0:1.2", "--data=lab.csv")
        x, y = marked(panel, BLUE, (0.25, 0.75), (0, 1.2))
        np.testing.assert_allclose(y, np.sin(3 * x), atol=0.01)
        self.assertGreater(np.ptp(x), 0.49)
        x, y = marked(panel, ORANGE, (0.25, 0.75), (0, 1.2))
        self.assertLess(np.hypot(x - 0.3, y - 0.2).max(), 0.02)

    def test_monitors(self):
        self.out.mkdir()
        t = np.linspace(0, 2, 20001)
        rows = np.column_stack([t, t * (2 - t), np.exp(-9 * t), np.where(t == t[7001], 1, 0)])
        path = self.out / "monitors.csv"
        np.savetxt(path, rows, delimiter=",", header="t,lift,f_x,f_y", comments="")
        with path.open("a") as file:
            file.write("2.1,0.")  # As while a run is writing.
        x, y = marked(self.panel("--monitors"), BLUE, (0, 2), (-0.05, 1.05))
        np.testing.assert_allclose(y, x * (2 - x), atol=0.02)

        (self.folder / "lab.csv").write_text("Time [s],force\n1,1e-2\n")
        options = ["--monitors", "--columns=f_x", "--scale=log", "--limits=1e-9:1"]
        panel = self.panel(*options, "--data=lab.csv", "--window=t=0.5:")
        x, y = marked(panel, BLUE, (0.5, 2), (-9, 0))
        np.testing.assert_allclose(y, -9 * x / np.log(10), atol=0.08)
        x, y = marked(panel, ORANGE, (0.5, 2), (-9, 0))
        np.testing.assert_allclose([x.mean(), y.mean()], [1, -2], atol=0.02)

        # One row in twenty thousand still shows.
        x, y = marked(self.panel("--monitors", "--columns=f_y"), BLUE, (0, 2), (-0.05, 1.05))
        self.assertGreater(y.max(), 0.98)
        np.testing.assert_allclose(x[y > 0.1], 0.7, atol=0.01)


class Animations(PlotCase):
    # With v = (x, 0) and ρ = 1 at the start, ρ = 1 - t everywhere.
    LEVEL = ("--set=initial=state(1, [x, 0])", "--set=order=1", "--set=end=0.8", "--set=frames=4")

    def test_one_scale_throughout(self):
        self.dgcc("quad", *self.LEVEL)
        with Image.open(self.out / "animation.webp") as image:
            self.assertEqual((image.format, image.n_frames, image.info["loop"]), ("WEBP", 5, 0))
            frames = [pixels_of(frame) for frame in ImageSequence.Iterator(image)]
        for number, frame in enumerate(frames):
            panel = first_panel(frame)
            assert_colours(panel, np.full(panel.shape[:2], 1 - number / 4))
            np.testing.assert_array_equal(frame[45:, -110:], frames[0][45:, -110:])  # The bar.

        image = self.plot("--animate", "--columns=ρ", "--limits=0:2")
        image.seek(2)
        for panel in (
            first_panel(pixels_of(image)),
            self.panel("--frame=2", "--limits=0:2"),
            self.panel("--frame=-3", "--limits=0:2"),
            self.panel("--time=0.45", "--limits=0:2"),
        ):
            assert_colours(panel, np.full(panel.shape[:2], 0.3))

    def test_a_restart_on_other_ranks_gives_the_same_file(self):
        self.dgcc("quad", *self.LEVEL)
        unbroken = (self.out / "animation.webp").read_bytes()
        self.dgcc("quad", *self.LEVEL, "--set=end=0.4", "--set=frames=2")
        self.assertNotEqual((self.out / "animation.webp").read_bytes(), unbroken)
        self.dgcc("quad", *self.LEVEL, "--restart=case.out", launcher=self.on_ranks(2))
        self.assertEqual((self.out / "animation.webp").read_bytes(), unbroken)


if __name__ == "__main__":
    unittest.main()
