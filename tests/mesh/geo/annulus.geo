// The ring between radii 1 and 2. Set beforehand: `order`, `quads` (0 for triangles, 1 for quads,
// 2 for half of each) and `cells` (across the ring).
Point(1) = {0, 0, 0};
For k In {0:3}
  Point(10 + k) = {Cos(k * Pi / 2), Sin(k * Pi / 2), 0};
  Point(20 + k) = {2 * Cos(k * Pi / 2), 2 * Sin(k * Pi / 2), 0};
  Line(30 + k) = {10 + k, 20 + k};
EndFor
For k In {0:3}
  next = (k + 1) % 4;
  Circle(10 + k) = {10 + k, 1, 10 + next};
  Circle(20 + k) = {20 + k, 1, 20 + next};
  Curve Loop(1 + k) = {30 + k, 20 + k, -(30 + next), -(10 + k)};
  Plane Surface(1 + k) = {1 + k};
  If (quads == 1 || (quads == 2 && k < 2))
    Recombine Surface{1 + k};
  EndIf
EndFor
Transfinite Curve{30:33} = cells + 1;
Transfinite Curve{10:13, 20:23} = 2 * cells + 1;
Transfinite Surface{1:4};

Physical Curve("inner wall", 1) = {10:13};
Physical Curve("outer wall", 2) = {20:23};
Physical Surface("ring", 1) = {1:4};
Physical Surface("upper half", 2) = {1, 2};

Mesh 2;
SetOrder order;
