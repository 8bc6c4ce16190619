// The unit square in three layers, of which one is in two groups.
For k In {0:3}
  Point(1 + k) = {0, k / 3, 0, 0.3};
  Point(5 + k) = {1, k / 3, 0, 0.3};
  Line(1 + k) = {1 + k, 5 + k};
EndFor
For k In {0:2}
  Line(11 + k) = {1 + k, 2 + k};
  Line(21 + k) = {5 + k, 6 + k};
  Curve Loop(1 + k) = {1 + k, 21 + k, -(2 + k), -(11 + k)};
  Plane Surface(1 + k) = {1 + k};
EndFor

Physical Curve("sides", 1) = {1, 4, 11:13, 21:23};
Physical Surface("rock", 1) = {1, 2};
Physical Surface("wet", 2) = {2, 3};
Physical Surface(7) = {3};

Mesh 2;
