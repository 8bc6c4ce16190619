// A unit cube of tetrahedra, periodic in x and y. Only its top is in a group. Set beforehand: `order`.
Point(1) = {0, 0, 0, 0.4};
Extrude {1, 0, 0} { Point{1}; }
Extrude {0, 1, 0} { Curve{1}; }
made() = Extrude {0, 0, 1} { Surface{5}; };
Periodic Surface{made(3)} = {made(5)} Translate {1, 0, 0};
Periodic Surface{made(4)} = {made(2)} Translate {0, 1, 0};

Physical Surface("top", 1) = {made(0)};
Physical Volume("cube", 1) = {made(1)};

Mesh 3;
SetOrder order;
