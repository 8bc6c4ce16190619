// A cylinder of diameter 1 in a wide stream, for vortex_street.claw, in curved quads.
//   gmsh -2 vortex_street.geo

// Two layers of cells of one size follow the wall, so that no small one sets the time step.
Point(1) = {0, 0, 0};
For k In {0:3}
  Point(2 + k) = {0.5 * Cos(k * Pi / 2), 0.5 * Sin(k * Pi / 2), 0};
  Point(6 + k) = {Cos(k * Pi / 2), Sin(k * Pi / 2), 0};
EndFor
For k In {0:3}
  Circle(1 + k) = {2 + k, 1, 2 + (k + 1) % 4};
  Circle(5 + k) = {6 + k, 1, 6 + (k + 1) % 4};
  Line(9 + k) = {2 + k, 6 + k};
EndFor
For k In {0:3}
  Curve Loop(1 + k) = {9 + k, 5 + k, -(9 + (k + 1) % 4), -(1 + k)};
  Plane Surface(1 + k) = {1 + k};
EndFor
Transfinite Curve{1:8} = 5;
Transfinite Curve{9:12} = 3 Using Progression 1.4;
Transfinite Surface{1:4};

Point(10) = {-30, -30, 0};
Point(11) = {40, -30, 0};
Point(12) = {40, 30, 0};
Point(13) = {-30, 30, 0};
For k In {0:3}
  Line(13 + k) = {10 + k, 10 + (k + 1) % 4};
EndFor
Curve Loop(5) = {13:16};
Curve Loop(6) = {5:8};
Plane Surface(5) = {5, 6};

// The cells grow slowly along the wake, and fast away from it.
Field[1] = MathEval;
Field[1].F = "0.5 + 0.04 * Fabs(x) + 0.45 * Max(0, Sqrt(Min(x, 0)^2 + y^2) - 1 - 0.12 * Max(x, 0))";
Background Field = 1;
Mesh.MeshSizeExtendFromBoundary = 0;
Recombine Surface{1:5};
Mesh.Smoothing = 10;
Mesh.ElementOrder = 2;

Physical Curve("cylinder") = {1:4};
Physical Curve("far") = {13:16};
Physical Surface("gas") = {1:5};
