#include "solver/bem/solid/interior.h"

namespace sgbem::solid {
namespace {

constexpr int far_degree = 5;          ///< of the rule for an element that is at least `far_distance` of its radii away
constexpr double far_distance = 5;     ///< see `far_degree`
constexpr int near_degree = 8;         ///< of the rule for a part of an element at `near_distance` of its own radii
constexpr double near_distance = 2.2;  ///< see `near_degree`
constexpr int max_near_depth = 40;     ///< the most bisections of an element

/// Within this fraction of an element's width from it, the kinks between the elements disturb the stress. There the
/// values are interpolated between the surface and that depth.
constexpr double boundary_layer = 0.2;

}  // namespace

/// The kernels are those of C. A. Brebbia, J. C. F. Telles and L. C. Wrobel, Boundary Element Techniques (1984), 5.4
/// and 5.6. A rigid motion is subtracted, since it may be far larger than the deformation.
class Interior::Sum {
 public:
  Sum(const Material& material, Vec3 position, Vec3 translation, Vec3 rotation)
      : position(position),
        nu_(material.poisson),
        mu_(material.shear_modulus),
        translation_(translation),
        rotation_(rotation) {}

  void add(const Sample& sample) {
    const Vec3 r = sample.position - position;
    const double inverse = 1 / norm(r);
    const Vec3 e = inverse * r;
    const Vec3 n = sample.normal;
    const Vec3 t = sample.force;
    const Vec3 u = sample.displacement - translation_ - cross(rotation_, r);
    const double en = dot(e, n), et = dot(e, t), eu = dot(e, u), nu = dot(n, u);
    const double k = 1 - 2 * nu_;
    const double square = inverse * inverse;
    sum_.displacement += inverse / (2 * mu_) * ((3 - 4 * nu_) * t + et * e) +
                         square * (k * (en * u - nu * e + eu * n) + 3 * en * eu * e);
    const double cube = 2 * mu_ * square * inverse;
    const Vec3 with_e =
        square * (2 * k * t + 3 * et * e) - cube * (6 * nu_ * (en * u + eu * n) + (3 * k * nu - 15 * en * eu) * e);
    sum_.stress += Tensor::dyad(with_e, e) + Tensor::dyad(-2 * k * cube * n, u) +
                   (-square * k * et - cube * (3 * k * en * eu - (1 - 4 * nu_) * nu)) * Tensor::identity();
  }

  Values result() const {
    const double factor = 1 / (8 * pi * (1 - nu_));
    return {translation_ + factor * sum_.displacement, factor * sum_.stress};
  }

  const Vec3 position;

 private:
  double nu_, mu_;
  Vec3 translation_, rotation_;
  Values sum_;
};

Interior::Interior(const Mesh& mesh, int body, const SurfaceSearch& search, const Material& material,
                   const Vector& displacement, const Vector& tractions, const std::vector<Tensor>& stresses,
                   const VolumeLoad& load)
    : mesh_(mesh),
      body_(mesh.bodies[body]),
      search_(search),
      material_(material),
      stresses_(stresses),
      particular_(load, material, body_.centroid) {
  for (const int e : mesh.elements_of(body)) {
    std::array<Vec3, 6> homogeneous;
    for (int k = 0; k < 6; ++k) {
      const int node = mesh.elements[e].nodes[k];
      homogeneous[k] = vector_at(displacement, node) - particular_.displacement(mesh.nodes[node]);
    }
    displacements_.emplace_back(homogeneous);
    tractions_.push_back(on_element(tractions, mesh.elements[e].points));
    for (const auto& [at, weight] : triangle_rule(far_degree))
      far_samples_.push_back(sample(e - body_.first_element, at, weight));
  }
}

Interior::Sample Interior::sample(int index, Vec2 at, double weight) const {
  const Triangle& shape = mesh_.elements[body_.first_element + index].shape;
  const Vec3 position = shape.at(at);
  const Vec3 normal = weight * shape.area_normal(at);
  return {position, displacements_[index].at(at), normal,
          norm(normal) * tractions_[index].at(at) - particular_.stress(position) * normal};
}

void Interior::add_near(int index, const std::array<Vec2, 3>& corners, int depth, Sum& sum) const {
  const Triangle& shape = mesh_.elements[body_.first_element + index].shape;
  const std::array points{shape.at(corners[0]), shape.at(corners[1]), shape.at(corners[2])};
  const Vec3 centre = shape.at(on_flat(corners, reference_centre));
  const double radius = std::max({norm(points[0] - centre), norm(points[1] - centre), norm(points[2] - centre)});
  if (norm(centre - sum.position) >= near_distance * radius || depth == max_near_depth) {
    const double area = std::abs(cross(corners[1] - corners[0], corners[2] - corners[0]));
    for (const auto& [at, weight] : triangle_rule(near_degree))
      sum.add(sample(index, on_flat(corners, at), area * weight));
    return;
  }
  const auto length = [&](int k) { return norm(points[(k + 1) % 3] - points[k]); };
  const int k = length(0) >= std::max(length(1), length(2)) ? 0 : (length(1) >= length(2) ? 1 : 2);
  const Vec2 middle = lerp(corners[k], corners[(k + 1) % 3], 0.5);
  for (const int end : {k, (k + 1) % 3}) add_near(index, {corners[end], middle, corners[(k + 2) % 3]}, depth + 1, sum);
}

Interior::Values Interior::identities(Vec3 position, const Location& foot) const {
  const Triangle& nearest = displacements_[foot.element - body_.first_element];
  const Vec3 rotation = surface_rotation(mesh_.elements[foot.element].shape, nearest, foot.at);
  Sum sum(material_, position, nearest.at(foot.at) + cross(rotation, position - mesh_.position(foot)), rotation);
  const int points = count(triangle_rule(far_degree));
  for (int index = 0; index < body_.elements; ++index) {
    const Sample* const samples = &far_samples_[index * points];  // the first is at the centre
    if (norm(samples->position - position) < far_distance * mesh_.elements[body_.first_element + index].radius) {
      add_near(index, {reference_nodes[0], reference_nodes[1], reference_nodes[2]}, 0, sum);
    } else {
      for (int k = 0; k < points; ++k) sum.add(samples[k]);
    }
  }
  const Values homogeneous = sum.result();
  return {homogeneous.displacement + particular_.displacement(position),
          homogeneous.stress + particular_.stress(position)};
}

Interior::Values Interior::at(Vec3 position, const SurfaceSearch::Hit& foot) const {
  const Mesh::Element& element = mesh_.elements[foot.element];
  const double depth = -foot.distance;
  double layer = boundary_layer * element.area / element.radius;
  if (depth >= layer) return identities(position, foot);
  const Vec3 on_surface = mesh_.position(foot);
  Values surface{displacements_[foot.element - body_.first_element].at(foot.at) + particular_.displacement(on_surface)};
  const NodalValues shapes = shape_functions(foot.at);
  for (int k = 0; k < 6; ++k) surface.stress += shapes[k] * stresses_[element.points[k]];
  if (depth <= mesh_.tolerance) return surface;
  // In a thin wall or at an edge, the layer ends before the other side.
  const auto deeper = [&] { return lerp(on_surface, position, layer / depth); };
  while (layer > depth && -search_.signed_closest(deeper()).distance < std::max(depth, layer / 4) / 2) layer /= 2;
  if (depth >= layer) return identities(position, foot);
  const Values inner = identities(deeper(), foot);
  return {lerp(surface.displacement, inner.displacement, depth / layer),
          surface.stress + depth / layer * (inner.stress - surface.stress)};
}

}  // namespace sgbem::solid
