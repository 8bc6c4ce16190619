// A unit square in about `cells` unstructured triangles, which is set on the command line.
size = Sqrt(4 / Sqrt(3) / cells);
Point(1) = {0, 0, 0, size};
Extrude {1, 0, 0} { Point{1}; }
Extrude {0, 1, 0} { Curve{1}; }
