// One of the six pieces of the shell between spheres of radii 1 and 2, so that faces are curved in
// two directions. Set beforehand: `order`, and `hexes` (0 for tetrahedra).
Point(1) = {0, 0, 0};
a = 1 / Sqrt(3);
x() = {-a, a, a, -a};
y() = {-a, -a, a, a};
For k In {0:3}
  Point(10 + k) = {x(k), y(k), a};
  Point(20 + k) = {2 * x(k), 2 * y(k), 2 * a};
  Line(30 + k) = {10 + k, 20 + k};
EndFor
For k In {0:3}
  next = (k + 1) % 4;
  Circle(10 + k) = {10 + k, 1, 10 + next};
  Circle(20 + k) = {20 + k, 1, 20 + next};
  Curve Loop(1 + k) = {30 + k, 20 + k, -(30 + next), -(10 + k)};
  Plane Surface(1 + k) = {1 + k};
EndFor
Curve Loop(5) = {10:13};
Curve Loop(6) = {20:23};
Surface(5) = {5} In Sphere {1};
Surface(6) = {6} In Sphere {1};
Surface Loop(1) = {1:6};
Volume(1) = {1};

Transfinite Curve{10:13, 20:23} = 4;
Transfinite Curve{30:33} = 2;
Transfinite Surface{1:6};
If (hexes)
  Recombine Surface{1:6};
  Transfinite Volume{1};
EndIf

Physical Surface("inner wall", 1) = {5};
Physical Surface("outer wall", 2) = {6};
Physical Volume("shell", 1) = {1};

Mesh 3;
SetOrder order;
