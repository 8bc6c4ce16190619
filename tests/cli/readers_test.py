"""Reads what dgcc writes with VTK, meshio, h5py and matplotlib."""

import re
import unittest
import xml.etree.ElementTree as ElementTree

import h5py
import meshio
import numpy as np
from matplotlib import colormaps
from matplotlib.image import imread
from python_case import MESHES, Case
from vtkmodules.util.numpy_support import numpy_to_vtk, vtk_to_numpy
from vtkmodules.vtkCommonCore import vtkPoints
from vtkmodules.vtkCommonDataModel import vtkPolyData, vtkStaticCellLocator
from vtkmodules.vtkFiltersCore import vtkProbeFilter
from vtkmodules.vtkIOXML import vtkXMLGenericDataObjectReader


def probe(grid, positions):
    points = vtkPoints()
    points.SetData(numpy_to_vtk(positions, deep=True))
    probes = vtkPolyData()
    probes.SetPoints(points)
    prober = vtkProbeFilter()
    prober.SetInputData(probes)
    prober.SetSourceData(grid)
    # By default VTK searches from the nearest point, which fails beside a hanging face.
    prober.SetCellLocatorPrototype(vtkStaticCellLocator())
    prober.SetComputeTolerance(False)
    prober.SetTolerance(1e-12)
    prober.Update()
    return prober.GetOutput().GetPointData()


def read_frame(path):
    reader = vtkXMLGenericDataObjectReader()
    reader.SetFileName(str(path))
    reader.Update()
    return reader.GetOutput()


# Cells at the origin are halved twice, and no others for the solution's sake.
ADAPTED = [
    "--set=adapt=2",
    "--set=adapt.where=false",
    "--set=adapt.level=if norm(pos) < 0.3 then 2 else 0",
]


class Frames(Case):
    def check_meshio_against_vtk(self, path):
        """VTK must find the same cells in what meshio writes back, as it does in the frame."""
        mesh = meshio.read(path)
        meshio.write(self.folder / "copy.vtu", mesh)
        grid, copy = read_frame(path), read_frame(self.folder / "copy.vtu")
        np.testing.assert_array_equal(mesh.points, vtk_to_numpy(grid.GetPoints().GetData()))
        self.assertEqual(list(mesh.point_data), ["ρ", "v", "energy", "nu"])
        for name, values in mesh.point_data.items():
            expected = vtk_to_numpy(grid.GetPointData().GetArray(name))
            np.testing.assert_array_equal(values.squeeze(), expected)
        self.assertEqual(copy.GetCell(0).GetClassName(), grid.GetCell(0).GetClassName())
        cells = [vtk_to_numpy(each.GetCells().GetConnectivityArray()) for each in (grid, copy)]
        np.testing.assert_array_equal(*cells)

    def check_against_samples(self, shape, launcher=(), options=()):
        dim = MESHES[shape][0]
        positions = np.zeros((40, 3))
        positions[:, :dim] = np.random.default_rng(1).uniform(0.02, 0.98, (40, dim))
        header = ",".join("xyz"[:dim])
        np.savetxt(self.folder / "p.csv", positions[:, :dim], delimiter=",", header=header)
        self.dgcc(shape, "--sample=p.csv", *options, launcher=launcher)

        frames = ElementTree.parse(self.out / "solution.pvd").findall(".//DataSet")
        self.assertEqual([float(frame.get("timestep")) for frame in frames], [0, 0.002])
        for path in self.out.glob("*.vtu"):
            self.check_meshio_against_vtk(path)
        grid = read_frame(self.out / frames[-1].get("file"))
        self.assertIn("Lagrange", grid.GetCell(0).GetClassName())
        found = probe(grid, positions)
        samples = np.genfromtxt(
            self.out / "samples.csv", delimiter=",", names=True, encoding="utf-8"
        )
        for name in ("ρ", "nu"):
            np.testing.assert_allclose(vtk_to_numpy(found.GetArray(name)), samples[name], atol=1e-6)
        vectors = vtk_to_numpy(found.GetArray("v"))
        for axis in range(3):
            expected = samples[f"v_{'xyz'[axis]}"] if axis < dim else 0
            np.testing.assert_allclose(vectors[:, axis], expected, atol=1e-6)
        nodal = {n: vtk_to_numpy(grid.GetPointData().GetArray(n)) for n in ("ρ", "v", "energy")}
        np.testing.assert_allclose(nodal["energy"], nodal["ρ"] ** 2 + (nodal["v"] ** 2).sum(axis=1))

    def test_probes_inside_cells_match_samples(self):
        for shape in MESHES:
            with self.subTest(shape):
                self.check_against_samples(shape)

    def test_pieces_from_several_ranks(self):
        self.check_against_samples("hex", self.on_ranks(3))
        self.assertEqual(len(list(self.out.glob("*.pvtu"))), 2)

    def test_an_adapted_mesh_has_each_cells_level(self):
        self.check_against_samples("quad", self.on_ranks(3), ADAPTED)
        grid = read_frame(self.out / "solution_0001.pvtu")
        levels = vtk_to_numpy(grid.GetCellData().GetArray("level"))
        self.assertEqual(set(levels), {0, 1, 2})
        corners = vtk_to_numpy(grid.GetPoints().GetData()).reshape(len(levels), -1, 3)
        np.testing.assert_allclose(np.ptp(corners[..., 0], axis=1), 0.5 / 2.0**levels)

    def test_arrays_are_stored_against_the_order_of_their_descriptions(self):
        """Otherwise meshio confuses two of them whenever their offsets happen to coincide."""
        self.dgcc("interval", "--steps=0")
        frame = (self.out / "solution_0000.vtu").read_bytes()
        offsets = [int(offset) for offset in re.findall(rb'offset="(\d+)"', frame)]
        self.assertEqual(len(offsets), 8)
        self.assertEqual(offsets, sorted(offsets, reverse=True))

    def test_arrays_of_many_blocks(self):
        self.dgcc("interval", "--set=mesh=interval(0, 1, 8192)", "--steps=0")
        self.check_meshio_against_vtk(self.out / "solution_0000.vtu")
        grid = read_frame(self.out / "solution_0000.vtu")
        x = vtk_to_numpy(grid.GetPoints().GetData())[:, 0]
        self.assertEqual(len(x), 8192 * 6)
        density = vtk_to_numpy(grid.GetPointData().GetArray("ρ"))
        np.testing.assert_allclose(density, np.sin(3 * x), atol=1e-12)


class Pictures(Case):
    def first_panel(self):
        """The values that the first colour map shows, from 0 to 1, with y rising."""
        pixels = imread(self.out / "final.png")[..., :3]
        coloured = np.ptp(pixels, axis=2) > 0.1
        top, left = np.argwhere(coloured)[0]
        height, width = np.argmin(coloured[top:, left + 5]), np.argmin(coloured[top + 5, left:])
        panel = pixels[top : top + height : 7, left : left + width : 7]
        palette = colormaps["viridis"](np.linspace(0, 1, 256))[:, :3]
        return np.abs(panel[:, :, None] - palette).sum(axis=3).argmin(axis=2)[::-1] / 255

    def test_maps_show_the_field_where_it_is(self):
        for shape in ("triangle", "quad", "tet", "hex"):
            with self.subTest(shape):
                self.dgcc(shape, "--steps=0", "--set=plain=1")
                shown = self.first_panel()
                self.assertGreater(min(shown.shape), 80)
                y, x = np.meshgrid(*(np.linspace(0, 1, n) for n in shown.shape), indexing="ij")
                np.testing.assert_allclose(shown, (x + 2 * y**2) / 3, atol=0.04)

    def test_maps_have_no_gaps_at_hanging_faces(self):
        self.dgcc("quad", "--steps=0", "--set=plain=1", *ADAPTED)
        shown = self.first_panel()
        self.assertGreater(min(shown.shape), 80)
        y, x = np.meshgrid(*(np.linspace(0, 1, n) for n in shown.shape), indexing="ij")
        np.testing.assert_allclose(shown, (x + 2 * y**2) / 3, atol=0.04)

    def test_a_slice_finds_what_the_middle_would_miss(self):
        self.dgcc("hex", "--steps=0", "--refine=1", "--set=plain=2")
        shown = self.first_panel()
        x = np.linspace(0, 1, shown.shape[1])
        np.testing.assert_allclose(shown, np.broadcast_to(x, shown.shape), atol=0.04)

    def test_curves_follow_the_field(self):
        self.dgcc("interval", "--steps=0")
        pixels = imread(self.out / "final.png")[:480, :830, :3]
        rows, columns = np.nonzero(pixels[..., 2] - pixels[..., 0] > 0.5)
        x = (columns - columns.min()) / np.ptp(columns)
        np.testing.assert_allclose((rows.max() - rows) / np.ptp(rows), np.sin(3 * x), atol=0.03)


class Checkpoints(Case):
    def test_is_plain_hdf5_and_a_newer_format_is_refused(self):
        self.dgcc("interval")
        final = np.loadtxt(self.out / "final.csv", delimiter=",", skiprows=1, encoding="utf-8")
        with h5py.File(self.out / "checkpoint", "r+") as file:
            self.assertEqual((file.attrs["format"], file.attrs["t"]), (1, 0.002))
            np.testing.assert_allclose(file["values"][:].reshape(-1, 2), final[:, 1:3], atol=1e-13)
            file.attrs.modify("format", 3)
        result = self.dgcc("interval", "--restart=case.out/checkpoint", status=1)
        self.assertIn("format version 3, which is newer", result.stderr)

    def test_levels_that_describe_no_mesh_are_refused(self):
        self.dgcc("quad", "--steps=0", *ADAPTED)
        with h5py.File(self.out / "checkpoint") as file:
            good = file["levels"][:]
        # The last has a finer cell before a family, where none can begin.
        unaligned = np.concatenate([[2, 1, 1, 1, 2, 2, 2], [1] * 4 * 5])
        wrong = [good + 0.5, good - 1, good * 200, good * np.nan, good[1:], good[:0], unaligned]
        for levels in wrong:
            with h5py.File(self.out / "checkpoint", "r+") as file:
                del file["levels"], file["values"]
                file["levels"], file["values"] = levels, np.zeros(len(levels) * 16 * 3)
            result = self.dgcc("quad", "--restart=case.out", *ADAPTED, status=1)
            self.assertIn("describe no refinement of the mesh", result.stderr)


if __name__ == "__main__":
    unittest.main()
