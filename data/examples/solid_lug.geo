// A quarter of a lug, and of the pin that touches it at x = 10. Mesh it with: gmsh -2 -order 2 solid_lug.geo
SetFactory("OpenCASCADE");

Cylinder(1) = {0, 0, 0, 0, 0, 5, 20, Pi / 2};
Box(2) = {-50, 0, 0, 50, 20, 5};
BooleanUnion(3) = { Volume{1}; Delete; }{ Volume{2}; Delete; };
Cylinder(4) = {0, 0, -1, 0, 0, 7, 10};
BooleanDifference(5) = { Volume{3}; Delete; }{ Volume{4}; Delete; };
Cylinder(6) = {0.05, 0, 0, 0, 0, 10, 9.95, Pi};

// The elements are smallest on the loaded side of the bore.
Field[1] = MathEval;
Field[1].F = "1.1 + 0.6 * Sqrt((Sqrt(x^2 + y^2) - 10)^2 + Max(-x, 0)^2 + Max(z - 5, 0)^2)";
Background Field = 1;
Mesh.MeshSizeExtendFromBoundary = 0;
Mesh.MeshSizeFromPoints = 0;
