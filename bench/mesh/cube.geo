// A unit cube in about `cells` unstructured tetrahedra, which is set on the command line.
SetFactory("OpenCASCADE");
Box(1) = {0, 0, 0, 1, 1, 1};
Mesh.MeshSizeMax = (4.5 / cells)^(1 / 3);
