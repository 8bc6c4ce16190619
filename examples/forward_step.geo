// The wind tunnel of forward_step.claw: 3 by 1, with a step 0.2 high from x = 0.6.
//   gmsh -2 forward_step.geo [-setnumber size 0.02]
DefineConstant[size = 0.1];

Point(1) = {0, 0, 0, size};
Point(2) = {0.6, 0, 0, size};
Point(3) = {0.6, 0.2, 0, size};
Point(4) = {3, 0.2, 0, size};
Point(5) = {3, 1, 0, size};
Point(6) = {0, 1, 0, size};
For k In {1:6}
  Line(k) = {k, k % 6 + 1};
EndFor
Curve Loop(1) = {1:6};
Plane Surface(1) = {1};

Physical Curve("inflow") = {6};
Physical Curve("outflow") = {4};
Physical Curve("walls") = {1, 2, 3, 5};
Physical Surface("gas") = {1};
