// Distant elements take symmetric rules. All other pairs are reduced to regular integrals over products of simplices.
//
// If two elements share k + 1 corners, the product of their reference triangles is a union of pyramids. Each joins the
// shared simplex, on which the kernels are singular, to a *cell*: the product of a corner, an edge or the whole of each
// triangle, which have no corner in common. With sigma on the shared simplex and (a, b) in the cell, the two points are
//
//     (1 - xi) sigma + xi a   and   (1 - xi) sigma + xi b,   with the Jacobian xi^(3 - k) (1 - xi)^k.
//
// That cancels the singularity, as in S. A. Sauter and C. Schwab, Boundary Element Methods (2011), section 5.2. On flat
// elements the integrand is then a polynomial in sigma and xi. In each direction of the cell, the order of Gauss's rule
// follows from the Bernstein ellipse, and a direction that is too near the singularity is bisected.
#include "solver/bem/solid/quadrature.h"

#include "solver/base/gauss.h"

namespace sgbem::solid {
namespace {

/// An interval is bisected if the major axis of its Bernstein ellipse is below this multiple of its length.
constexpr double min_bernstein_axis = 1.25;

constexpr int max_cell_bisections = 40;  ///< the depth at which bisection ends, as it must on elements that touch

/// An element is flat if its sag is below this fraction of its radius.
constexpr double flat_sag = 1e-6;

/// Returns the degree of the rule whose error is `tolerance`, on an interval with that relative Bernstein axis.
double degree_for(double axis, double tolerance) { return -std::log(tolerance) / std::acosh(axis); }

/// Returns by how many degrees an element's curvature raises that of a polynomial integrand.
int curvature_degree(const Mesh::Element& element, double tolerance) {
  const double sag = std::min(element.shape.sag() / element.radius, 0.3);
  return sag < flat_sag ? 0 : static_cast<int>(std::ceil(std::log(tolerance) / std::log(sag))) - 1;
}

/// A corner, an edge or the whole of an element, as the image of a box of parameters. A triangle is collapsed at its
/// first corner.
struct Simplex {
  const Mesh::Element* element;
  std::array<int, 3> corners{0, 1, 2};
  int dimension = 2;
  std::array<double, 2> low{0, 0}, high{1, 1};

  Simplex without(int k) const {
    Simplex face = *this;
    std::rotate(face.corners.begin() + k, face.corners.begin() + k + 1, face.corners.end());
    --face.dimension;
    return face;
  }

  /// Puts the shortest edge opposite the first corner, so that a thin triangle has one short direction.
  void align() {
    const auto opposite = [&](int k) {
      return norm(element->shape.at(reference_nodes[(k + 1) % 3]) - element->shape.at(reference_nodes[(k + 2) % 3]));
    };
    int first = 0;
    for (int k = 1; k < 3 && dimension == 2; ++k) first = opposite(k) < (1 - flat_sag) * opposite(first) ? k : first;
    std::rotate(corners.begin(), corners.begin() + first, corners.end());
  }

  /// Returns the point at fractions of the box, with the Jacobian as its weight.
  QuadraturePoint at(double first, double second) const {
    const Vec2 apex = reference_nodes[corners[0]];
    if (dimension == 0) return {apex, 1};
    const double u = low[0] + first * (high[0] - low[0]);
    if (dimension == 1) return {lerp(apex, reference_nodes[corners[1]], u), high[0] - low[0]};
    const Vec2 base =
        lerp(reference_nodes[corners[1]], reference_nodes[corners[2]], low[1] + second * (high[1] - low[1]));
    return {lerp(apex, base, u), u * (high[0] - low[0]) * (high[1] - low[1])};
  }
};

using Cell = std::array<Simplex, 2>;

/// The ends and middles of a simplex's box.
struct Lattice {
  explicit Lattice(const Simplex& simplex) : size(simplex.dimension == 0 ? 1 : (simplex.dimension == 1 ? 3 : 9)) {
    for (int k = 0; k < size; ++k) {
      const int row = k / 3;
      points[k] = simplex.element->shape.at(simplex.at(k % 3 / 2.0, row / 2.0).at);
    }
  }

  int size;
  std::array<Vec3, 9> points;
};

/// Returns for each direction of each side the smallest Bernstein axis, over the lines and points of the lattices.
std::array<std::array<double, 2>, 2> bernstein_axes(const Cell& cell) {
  const std::array lattices{Lattice(cell[0]), Lattice(cell[1])};
  std::array<std::array<double, 9>, 9> distances;
  for (int i = 0; i < lattices[0].size; ++i) {
    for (int j = 0; j < lattices[1].size; ++j) distances[i][j] = norm(lattices[0].points[i] - lattices[1].points[j]);
  }
  std::array<std::array<double, 2>, 2> axes{{{infinity, infinity}, {infinity, infinity}}};
  for (const int side : {0, 1}) {
    for (int direction = 0; direction < cell[side].dimension; ++direction) {
      for (int line = 0; line < lattices[side].size / 3; ++line) {
        const int first = direction == 0 ? 3 * line : line;
        const int last = first + (direction == 0 ? 2 : 6);
        double least = infinity;
        for (int k = 0; k < lattices[1 - side].size; ++k)
          least = std::min(
              least, side == 0 ? distances[first][k] + distances[last][k] : distances[k][first] + distances[k][last]);
        axes[side][direction] =
            std::min(axes[side][direction], least / norm(lattices[side].points[last] - lattices[side].points[first]));
      }
    }
  }
  return axes;
}

/// Integrates a pair of elements that are near each other or touch.
class NearPair {
 public:
  NearPair(double tolerance, int curvature, PairQuadrature::Scratch& scratch, Moments& moments)
      : tolerance_(tolerance), curvature_(curvature), scratch_(scratch), moments_(moments) {}

  /// Removes one shared corner from each side in turn, until none is left.
  void add(Cell cell) {
    for (int i = 0; i <= cell[0].dimension; ++i) {
      for (int j = 0; j <= cell[1].dimension; ++j) {
        if (cell[0].element->nodes[cell[0].corners[i]] != cell[1].element->nodes[cell[1].corners[j]]) continue;
        shared_[0][shared_count_] = reference_nodes[cell[0].corners[i]];
        shared_[1][shared_count_++] = reference_nodes[cell[1].corners[j]];
        if (cell[0].dimension > 0) add({cell[0].without(i), cell[1]});
        if (cell[1].dimension > 0) add({cell[0], cell[1].without(j)});
        --shared_count_;
        return;
      }
    }
    for (Simplex& simplex : cell) simplex.align();
    add_regular(cell, 0);
  }

 private:
  void add_regular(const Cell& cell, int depth) {
    const auto axes = bernstein_axes(cell);
    const int side = std::min(axes[1][0], axes[1][1]) < (1 - flat_sag) * std::min(axes[0][0], axes[0][1]) ? 1 : 0;
    const int direction = axes[side][1] < (1 - flat_sag) * axes[side][0] ? 1 : 0;
    if (axes[side][direction] < (1 - flat_sag) * min_bernstein_axis && depth < max_cell_bisections) {
      for (const auto end : {&Simplex::low, &Simplex::high}) {
        Cell half = cell;
        (half[side].*end)[direction] = std::midpoint(cell[side].low[direction], cell[side].high[direction]);
        add_regular(half, depth + 1);
      }
      return;
    }
    for (const int own : {0, 1}) make_rule(cell[own], axes[own], scratch_.rules[own]);
    if (shared_count_ == 0) return add_product(cell, {}, 1, 1);
    for (const auto& [xi, xi_weight] : gauss_rule(3 + (curvature_ + 1) / 2)) {
      double weight = xi_weight;
      for (int k = 0; k < 3; ++k) weight *= k < shared_count_ - 1 ? 1 - xi : xi;
      if (shared_count_ == 1) add_product(cell, {}, xi, weight);
      if (shared_count_ == 2) {
        for (const GaussPoint& along : gauss_rule(2 + (curvature_ + 1) / 2))
          add_product(cell, {along.xi, 0}, xi, weight * along.weight);
      }
      if (shared_count_ == 3) {
        for (const QuadraturePoint& sigma : triangle_rule(3 + curvature_))
          add_product(cell, sigma.at, xi, weight * sigma.weight);
      }
    }
  }

  void make_rule(const Simplex& simplex, std::array<double, 2> axes, std::vector<QuadraturePoint>& rule) const {
    static constexpr std::array<GaussPoint, 1> none{{{0, 1}}};
    const auto along = [&](int direction) {
      if (direction >= simplex.dimension) return std::span<const GaussPoint>(none);
      const double degree = std::max(degree_for(std::max(axes[direction], min_bernstein_axis), tolerance_),
                                     2.0 + std::min(curvature_, 2)) +
                            (simplex.dimension == 2 && direction == 0 ? 1 : 0);
      return gauss_rule(std::min(static_cast<int>(std::ceil((degree + 1) / 2)), max_gauss_order));
    };
    rule.clear();
    const std::span<const GaussPoint> seconds = along(1);
    for (const GaussPoint& first : along(0)) {
      for (const GaussPoint& second : seconds)
        rule.emplace_back(simplex.at(first.xi, second.xi)).weight *= first.weight * second.weight;
    }
  }

  void add_product(const Cell& cell, Vec2 sigma, double xi, double weight) {
    for (const int side : {0, 1}) {
      scratch_.points[side].set(cell[side].element->shape, scratch_.rules[side],
                                (1 - xi) * on_flat(shared_[side], sigma), xi, side == 0 ? weight : 1);
    }
    add_moments(scratch_.points[0], scratch_.points[1], moments_);
  }

  double tolerance_;
  int curvature_;
  PairQuadrature::Scratch& scratch_;
  Moments& moments_;
  std::array<std::array<Vec2, 3>, 2> shared_{};  ///< the reference coordinates of the shared corners, on each side
  int shared_count_ = 0;
};

}  // namespace

PairQuadrature::PairQuadrature(std::span<const Mesh::Element> elements, double tolerance)
    : elements_(elements), tolerance_(tolerance), placed_(elements.size()) {
  for (int k = 0; k < count(degrees); ++k) min_distances_[k] = std::cosh(-std::log(tolerance) / degrees[k]);
  for (int e = 0; e < count(elements); ++e) {
    centres_.push_back(elements[e].centre());
    lowest_rules_.push_back(curvature_degree(elements[e], tolerance) > 0 ? 1 : 0);
    for (int k = 0; k < count(degrees); ++k) placed_[e][k].set(elements[e].shape, triangle_rule(degrees[k]));
  }
}

int PairQuadrature::rule_of(int own, int other) const {
  const Mesh::Element& far = elements_[other];
  const auto rule_at = [&](double distance) {
    int k = lowest_rules_[own];
    while (k < count(degrees) && distance < min_distances_[k] * elements_[own].radius) ++k;
    return k;
  };
  if (const int k = rule_at(norm(centres_[own] - centres_[other]) - far.radius); k <= 1) return k;
  const std::array flat{far.shape.c[0], far.shape.at({1, 0}), far.shape.at({0, 1})};
  return rule_at(norm(on_flat(flat, closest_on_flat(flat, centres_[own])) - centres_[own]) - far.shape.sag());
}

void PairQuadrature::add(int test, int source, Scratch& scratch, Moments& moments) const {
  const int test_rule = rule_of(test, source);
  const int source_rule = rule_of(source, test);
  if (std::max(test_rule, source_rule) < count(degrees))
    return add_moments(placed_[test][test_rule], placed_[source][source_rule], moments);
  const int curvature =
      std::max(curvature_degree(elements_[test], tolerance_), curvature_degree(elements_[source], tolerance_));
  NearPair(tolerance_, curvature, scratch, moments).add({{{&elements_[test]}, {&elements_[source]}}});
}

}  // namespace sgbem::solid
