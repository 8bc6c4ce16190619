// The upper half of the flow round the aerofoil of diamond.claw: chord 1, half-angle 10 degrees.
//   gmsh -2 diamond.geo [-setnumber size 0.03]
DefineConstant[size = 0.06];

// The error in the drag is made at the nose and the shoulder, in proportion to the cells there.
Point(1) = {-0.05, 0, 0, size};
Point(2) = {0, 0, 0, size / 8};
Point(3) = {0.5, 0.5 * Tan(Pi / 18), 0, size / 8};
Point(4) = {1, 0, 0, size / 2};
Point(5) = {1.1, 0, 0, size};
Point(6) = {1.1, 0.5, 0, 2 * size};
Point(7) = {-0.05, 0.5, 0, 2 * size};
For k In {1:7}
  Line(k) = {k, k % 7 + 1};
EndFor
Curve Loop(1) = {1:7};
Plane Surface(1) = {1};

Physical Curve("foil") = {2, 3};
Physical Curve("symmetry") = {1, 4};
Physical Curve("outflow") = {5};
Physical Curve("far") = {6, 7};
Physical Surface("gas") = {1};
