// Two lines end to end. Set beforehand: `order`.
Point(1) = {0, 0, 0, 0.2};
Point(2) = {0.6, 0, 0, 0.3};
Point(3) = {2, 0, 0, 0.2};
Line(1) = {1, 2};
Line(2) = {3, 2};

Physical Point("inlet", 2) = {1};
Physical Point(1) = {3};
Physical Curve("rod", 1) = {1, 2};

Mesh 1;
SetOrder order;
