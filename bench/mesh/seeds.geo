// The fuzzer's first inputs: a tiny periodic box, at three orders and in the four formats.
// Set on the command line: `dim` (2 or 3) and `cubes` (0 for simplices).
SetFactory("OpenCASCADE");
If (dim == 2)
  Rectangle(1) = {0, 0, 0, 1, 1};
  Periodic Curve{2} = {4} Translate {1, 0, 0};
  Physical Curve("left", 1) = {4};
  Physical Curve("right", 2) = {2};
  Physical Surface("inside", 1) = {1};
Else
  Box(1) = {0, 0, 0, 1, 1, 1};
  Periodic Surface{2} = {1} Translate {1, 0, 0};
  Physical Surface("left", 1) = {1};
  Physical Surface("right", 2) = {2};
  Physical Volume("inside", 1) = {1};
  Transfinite Volume{1};
EndIf
Transfinite Curve{:} = 5 - dim;
Transfinite Surface{:};
If (cubes)
  Recombine Surface{:};
EndIf
Mesh 3;

For order In {1:3}
  Mesh.SecondOrderIncomplete = (order == 3);
  SetOrder order;
  For format In {0:3}
    Mesh.MshFileVersion = format % 2 ? 4.1 : 2.2;
    Mesh.Binary = Floor(format / 2);
    Save Sprintf("seed-%g%g%g%g.msh", dim, cubes, order, format);
  EndFor
EndFor
