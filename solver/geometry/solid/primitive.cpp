// For a given axis the meridian is a linear least-squares fit. The Gauss-Newton method finds the axis, starting from
// the lines that the normals intersect best; see H. Pottmann and T. Randrup, Rotational and helical surface
// approximation for reverse engineering, Computing 60 (1998) 307-322.
#include "solver/geometry/solid/primitive.h"

#include "solver/base/dense.h"
#include "solver/base/range.h"

namespace sgbem::solid {
namespace {

constexpr int max_fitted_points = 200;       ///< a fit uses at most this many points, and is then checked on all
constexpr int max_axis_iterations = 30;      ///< of the Gauss-Newton method
constexpr int max_axis_step_halvings = 5;    ///< in one of its iterations
constexpr double axis_difference = 1e-7;     ///< the step of its finite differences, for points within a unit ball
constexpr double min_axis_progress = 0.97;   ///< it ends once an iteration leaves more than this part of the residual
constexpr double fit_rank_tolerance = 1e-6;  ///< smaller singular values count as zero, relative to the largest
constexpr double max_facet_deviation = 0.6;  ///< the largest angle between the normals of a facet and its primitive

/// The terms of the meridian's equation that a kind of primitive has, among r^2 + z^2, r, z and 1.
struct Family {
  std::vector<int> terms;
  int parameters;
  bool has_axis;
};

Vec3 column_of(const Matrix& vectors, int k) { return {vectors(0, k), vectors(1, k), vectors(2, k)}; }
Eigen::Vector3d as_column(Vec3 v) { return {v.x, v.y, v.z}; }

/// Fits points that have been moved and scaled into the unit ball.
class Fitter {
 public:
  Fitter(std::vector<Vec3> points, std::vector<OrientedPoint> facets)
      : points_(std::move(points)), facets_(std::move(facets)) {}

  Primitive plane() const {
    Vec3 centre;
    for (const Vec3 point : points_) centre += point / count(points_);
    Matrix moments = Matrix::Zero(3, 3);
    for (const Vec3 point : points_) moments += as_column(point - centre) * as_column(point - centre).transpose();
    diagonalise(moments);
    const Vec3 normal = column_of(moments, 0);
    return {centre, dot(normal, facets_[0].normal) < 0 ? -normal : normal};
  }

  /// Returns the directions from which to seek an axis. The normals of a cone vary least along its axis.
  std::vector<Vec3> axis_guesses() const {
    Matrix lines = Matrix::Zero(6, 6);
    Vec3 mean;
    for (const auto& [position, normal] : facets_) {
      Vector line(6);
      line << as_column(cross(position, normal)), as_column(normal);
      lines += line * line.transpose() / count(facets_);
      mean += normal / count(facets_);
    }
    Matrix spread = lines.bottomRightCorner(3, 3) - as_column(mean) * as_column(mean).transpose();
    Matrix reduced = lines.topLeftCorner(3, 3);
    for (int k = 0; k < 3; ++k) {
      reduced.col(k) -= lines.topRightCorner(3, 3) *
                        least_squares(lines.bottomRightCorner(3, 3), lines.col(k).tail(3), fit_rank_tolerance);
    }
    diagonalise(spread);
    diagonalise(reduced);
    return {column_of(spread, 0), column_of(reduced, 0), column_of(reduced, 1), column_of(reduced, 2)};
  }

  Primitive fit(const Family& family, Vec3 axis) const {
    if (!family.has_axis) return sphere();
    Primitive best = meridian(family, axis_position(axis), axis);
    Vector residual = heights(best);
    for (int iteration = 0; iteration < max_axis_iterations; ++iteration) {
      Matrix jacobian(residual.size(), 4);
      for (int k = 0; k < 4; ++k)
        jacobian.col(k) =
            (heights(moved(family, best, axis_difference * Vector::Unit(4, k))) - residual) / axis_difference;
      if (!jacobian.allFinite()) break;
      Vector step = -least_squares(jacobian, residual, fit_rank_tolerance);
      const double before = residual.norm();
      for (int halving = 0; halving < max_axis_step_halvings && residual.norm() == before; ++halving, step /= 2) {
        const Primitive trial = moved(family, best, step);
        if (const Vector own = heights(trial); own.norm() < before) std::tie(best, residual) = std::pair(trial, own);
      }
      if (!(residual.norm() < min_axis_progress * before)) break;
    }
    return best;
  }

 private:
  Vector heights(const Primitive& surface) const {
    return Vector::NullaryExpr(count(points_), [&](Eigen::Index i) { return surface.height(points_[i]); });
  }

  Primitive moved(const Family& family, const Primitive& surface, const Vector& step) const {
    const auto [u, v] = surface.axis.tangents();
    return meridian(family, surface.origin + step[0] * u + step[1] * v, unit(surface.axis + step[2] * u + step[3] * v));
  }

  /// Returns the point through which a line of this direction comes nearest to intersecting all normals.
  Vec3 axis_position(Vec3 axis) const {
    Matrix rows(count(facets_), 3);
    Vector moments(count(facets_));
    for (int k = 0; k < count(facets_); ++k) {
      const Vec3 across = cross(facets_[k].normal, axis);
      rows.row(k) = as_column(across);
      moments[k] = dot(across, facets_[k].position);
    }
    return column_of(least_squares(rows, moments, fit_rank_tolerance), 0);
  }

  Primitive sphere() const {
    Matrix rows(count(points_), 4);
    Vector squares(count(points_));
    for (int i = 0; i < count(points_); ++i) {
      rows.row(i) << 2 * as_column(points_[i]).transpose(), 1;
      squares[i] = dot(points_[i], points_[i]);
    }
    const Vector solution = least_squares(rows, squares, std::numeric_limits<double>::epsilon());
    const Vec3 centre = column_of(solution, 0);
    return normalised({centre, Vec3::axis(2), 1, 0, 0, -solution[3] - dot(centre, centre)});
  }

  /// The coordinates count from the middle of the meridian, which keeps a shallow one well conditioned.
  Primitive meridian(const Family& family, Vec3 origin, Vec3 axis) const {
    origin = tangential(origin, axis);
    const double middle = norm(tangential(points_[0] - origin, axis));
    Eigen::Matrix4d moments = Eigen::Matrix4d::Zero();
    for (const Vec3 point : points_) {
      const double r = norm(tangential(point - origin, axis)) - middle;
      const double z = dot(point, axis);
      const Eigen::Vector4d terms(r * r + z * z, r, z, 1);
      moments += terms * terms.transpose();
    }
    Matrix own = moments(family.terms, family.terms);
    diagonalise(own);
    Eigen::Vector4d k = Eigen::Vector4d::Zero();
    k(family.terms) = own.col(0);
    return normalised({origin, axis, k[0], k[1] - 2 * k[0] * middle, k[2], k[3] + middle * (k[0] * middle - k[1])});
  }

  Primitive normalised(Primitive surface) const {
    double scale = 1 / std::sqrt(surface.b * surface.b + surface.c * surface.c - 4 * surface.a * surface.d);
    if (dot(surface.normal(facets_[0].position), facets_[0].normal) < 0) scale = -scale;
    for (double* coefficient : {&surface.a, &surface.b, &surface.c, &surface.d}) *coefficient *= scale;
    return surface;
  }

  std::vector<Vec3> points_;
  std::vector<OrientedPoint> facets_;
};

/// Returns at most `max_fitted_points` items. A golden-ratio sequence aliases with no row of a structured mesh.
template <typename Item, typename Map>
std::vector<Item> fitted_sample(const std::vector<Item>& items, const Map& map) {
  std::vector<Item> sample;
  for (int k = 0; k < std::min(count(items), max_fitted_points); ++k) {
    const auto spread = static_cast<int>(std::fmod(k * std::numbers::phi, 1) * count(items));
    sample.push_back(map(items[count(items) > max_fitted_points ? spread : k]));
  }
  return sample;
}

}  // namespace

double Primitive::height(Vec3 point) const {
  const Vec3 offset = point - origin;
  const double p =
      a * dot(offset, offset) + (b == 0 ? 0 : b * norm(tangential(offset, axis))) + c * dot(offset, axis) + d;
  return a == 0 ? p : 2 * p / (1 + std::sqrt(std::max(0.0, 1 + 4 * a * p)));
}

Vec3 Primitive::normal(Vec3 point) const {
  if (is_plane()) return c * axis;
  const Vec3 offset = point - origin;
  return unit(2 * a * offset + b * unit(tangential(offset, axis)) + c * axis);
}

std::optional<Primitive> fit_primitive(const std::vector<Vec3>& points, const std::vector<OrientedPoint>& facets,
                                       double tolerance) {
  Vec3 centre;
  for (const Vec3 point : points) centre += point / count(points);
  double radius = 0;
  for (const Vec3 point : points) radius = std::max(radius, norm(point - centre));
  const auto scaled = [&](Vec3 point) { return (point - centre) / radius; };
  const Fitter fitter(fitted_sample(points, scaled), fitted_sample(facets, [&](const OrientedPoint& facet) {
                        return OrientedPoint{scaled(facet.position), facet.normal};
                      }));
  Primitive surface;
  const auto fits = [&](const Primitive& own) {
    surface = {centre + radius * own.origin, own.axis, own.a / radius, own.b, own.c, own.d * radius};
    return std::ranges::all_of(points, [&](Vec3 point) { return std::abs(surface.height(point)) <= tolerance; }) &&
           std::ranges::all_of(facets, [&](const OrientedPoint& facet) {
             return angle_between(surface.normal(facet.position), facet.normal) < max_facet_deviation;
           });
  };
  if (fits(fitter.plane())) return surface;
  const std::vector<Vec3> axes = fitter.axis_guesses();
  // Two rings of points lie on a cone and on a sphere, so the cone comes first.
  for (const Family& family : {Family{{1, 2, 3}, 6, true}, Family{{}, 4, false}, Family{{0, 1, 2, 3}, 7, true}}) {
    for (int k = 0; k < (family.has_axis ? count(axes) : 1) && count(points) > family.parameters + 1; ++k) {
      if (fits(fitter.fit(family, axes[k]))) return surface;
    }
  }
  return std::nullopt;
}

}  // namespace sgbem::solid
