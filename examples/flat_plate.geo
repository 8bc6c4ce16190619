// Above a plate from x = 0 to 1, for flat_plate.claw. The cells grow away from its leading edge.
//   gmsh -2 flat_plate.geo
Point(1) = {-0.5, 0, 0};
Point(2) = {0, 0, 0};
Point(3) = {1, 0, 0};
Point(4) = {1, 0.5, 0};
Point(5) = {0, 0.5, 0};
Point(6) = {-0.5, 0.5, 0};
Line(1) = {2, 1};
Line(2) = {2, 3};
Line(3) = {5, 6};
Line(4) = {5, 4};
Line(5) = {1, 6};
Line(6) = {2, 5};
Line(7) = {3, 4};
Curve Loop(1) = {-1, 6, 3, -5};
Curve Loop(2) = {2, 7, -4, -6};
Plane Surface(1) = {1};
Plane Surface(2) = {2};

Transfinite Curve{1, 3} = 7 Using Progression 2;
Transfinite Curve{2, 4} = 13 Using Progression 1.4;
Transfinite Curve{5:7} = 10 Using Progression 1.75;
Transfinite Surface{1, 2};
Recombine Surface{1, 2};

Physical Curve("symmetry") = {1};
Physical Curve("plate") = {2};
Physical Curve("far") = {3, 4, 5};
Physical Curve("outflow") = {7};
Physical Surface("gas") = {1, 2};
