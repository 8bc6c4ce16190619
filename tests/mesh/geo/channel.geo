// A channel with wavy ends, periodic from end to end, around a square and a round hole.
// Set beforehand: `order`, and `ends` (how many of them are in a group).
SetFactory("Built-in");
size = 0.3;
Point(1) = {0, 0, 0, size};
Point(2) = {0.2, 0.6, 0, size};
Point(3) = {0, 1, 0, size};
Spline(1) = {1, 2, 3};
Translate {3, 0.1, 0} { Duplicata { Curve{1}; } }
far() = Boundary { Curve{2}; };
Line(3) = {1, Abs(far(0))};
Line(4) = {3, Abs(far(1))};
Curve Loop(1) = {3, 2, -4, -1};
Periodic Curve{2} = {1} Translate {3, 0.1, 0};

Point(20) = {2, 0.55, 0};
For k In {0:3}
  Point(30 + k) = {1 + 0.2 * Cos(k * Pi / 2), 0.55 + 0.2 * Sin(k * Pi / 2), 0, size};
  Point(40 + k) = {2 + 0.2 * Cos(k * Pi / 2), 0.55 + 0.2 * Sin(k * Pi / 2), 0, size};
EndFor
For k In {0:3}
  Line(30 + k) = {30 + k, 30 + (k + 1) % 4};
  Circle(40 + k) = {40 + k, 20, 40 + (k + 1) % 4};
EndFor
Transfinite Curve{40:43} = 4;
Curve Loop(2) = {30:33};
Curve Loop(3) = {40:43};
Plane Surface(1) = {1, 2, 3};

Physical Curve("floor", 11) = {3};
Physical Curve("walls", 12) = {-3, 4};
If (ends > 0)
  Physical Curve("near", 13) = {1};
EndIf
If (ends > 1)
  Physical Curve("far", 14) = {2};
EndIf
Physical Surface("fluid", 1) = {1};

Mesh 2;
SetOrder order;
