// A unit cube of tetrahedra, periodic in x and y.
// Set beforehand: `order`, and `sides` (1 puts the periodic sides in a group).
Point(1) = {0, 0, 0, 0.4};
Extrude {1, 0, 0} { Point{1}; }
Extrude {0, 1, 0} { Curve{1}; }
made() = Extrude {0, 0, 1} { Surface{5}; };
Periodic Surface{made(3)} = {made(5)} Translate {1, 0, 0};
Periodic Surface{made(4)} = {made(2)} Translate {0, 1, 0};

Physical Surface("top", 1) = {made(0)};
If (sides)
  Physical Surface("sides", 2) = {made({2:5})};
EndIf
Physical Volume("cube", 1) = {made(1)};

Mesh 3;
SetOrder order;
