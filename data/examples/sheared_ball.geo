// A hemisphere on a block. Mesh it with: gmsh -2 -order 2 sheared_ball.geo
SetFactory("OpenCASCADE");

Sphere(1) = {0, 0, 10, 10};
Rotate {{1, 0, 0}, {0, 0, 10}, Pi / 2} { Volume{1}; }  // takes the sphere's poles away from the contact
Box(2) = {-11, -11, -1, 22, 22, 11};
BooleanIntersection(3) = { Volume{1}; Delete; }{ Volume{2}; Delete; };
ball() = Surface{:};
holder() = Surface In BoundingBox{-11, -11, 9.9, 11, 11, 10.1};
ball() -= holder();

Box(4) = {-10, -10, -10, 20, 20, 10};
block() = Abs(Boundary{ Volume{4}; });
Physical Surface("ball") = {ball()};
Physical Surface("holder") = {holder()};
Physical Surface("side") = {block({0:3})};
Physical Surface("base") = {block(4)};
Physical Surface("flat") = {block(5)};

// The contact's radius is 0.2. The elements are a fifth of that within it, and grow with the distance from it.
Field[1] = MathEval;
Field[1].F = "Min(0.04 + 0.7 * Sqrt(Max(Sqrt(x^2 + y^2) - 0.2, 0)^2 + z^2), 6)";
Background Field = 1;
Mesh.MeshSizeExtendFromBoundary = 0;
Mesh.MeshSizeFromPoints = 0;
