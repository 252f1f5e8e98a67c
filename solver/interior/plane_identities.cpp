#include "solver/bem/integrals.h"
#include "solver/bem/operators.h"
#include "solver/interior/somigliana.h"

namespace sgbem {
namespace {

constexpr Complex i_unit{0, 1};

/// What an element carries. Its force and the difference of displacement along it (a dislocation) are spread evenly.
struct Source {
  Complex start;  ///< the displacement at its first node
  Complex change;
  Complex force;
  Complex alpha;  ///< the strengths of the logarithm in Kolosov's potentials phi and psi, for the stress
  Complex beta;
};

class PlaneIdentities final : public Somigliana {
 public:
  PlaneIdentities(const Shape& shape, const Material& material, PlaneModel plane, const std::vector<Vec2>& points)
      : shape_(shape), material_(material), plane_(plane), points_(points), scale_(assembly_scale(shape)) {
    for (int e = 0; e < shape.size(); ++e) per_length_.push_back(inverse(to_complex(shape.along(e))));
    if (sizeof(Complex) * static_cast<double>(shape.size()) * count(points) > most_kept_bytes) return;
    logarithms_.resize(points.size());
#pragma omp parallel for if (threaded())
    for (int p = 0; p < count(points); ++p) logarithms_[p] = logarithms_of(points[p]);
  }

  std::vector<Value> evaluate(const Sources& actual, const Sources& fictitious) const override {
    const std::vector<Source> sources = sources_of(actual, fictitious);
    std::vector<Value> values(points_.size());
#pragma omp parallel for if (threaded())
    for (int p = 0; p < count(points_); ++p)
      values[p] = at_point(p, sources, logarithms_.empty() ? logarithms_of(points_[p]).data() : logarithms_[p].data());
    return values;
  }

 private:
  bool threaded() const { return BlasThreads::pays(Eigen::Index{3} * shape_.size()); }

  /// By element: ln r of its start, and the angle that it subtends.
  std::vector<Complex> logarithms_of(Vec2 point) const {
    std::vector<Complex> logarithms(shape_.size());
    for (int e = 0; e < shape_.size(); ++e) {
      const Vec2 start = shape_.points[e] - point;
      logarithms[e] = {0.5 * std::log(scale_ * scale_ * dot(start, start)),
                       angle_between(start, shape_.points[shape_.next[e]] - point)};
    }
    return logarithms;
  }

  std::vector<Source> sources_of(const Sources& actual, const Sources& fictitious) const {
    const auto at = [](const Vector& field, Eigen::Index item) {
      return Complex(field[2 * item], field[2 * item + 1]);
    };
    const double kappa = 3 - 4 * material_.poisson;
    std::vector<Source> sources;
    for (int e = 0; e < shape_.size(); ++e) {
      const int next = shape_.next[e];
      const Complex force = at(fictitious.forces, e) / (2 * pi * (1 + kappa));
      const Complex dislocation = i_unit * material_.shear_modulus / (pi * (1 + kappa)) *
                                  (at(fictitious.displacement, next) - at(fictitious.displacement, e));
      sources.push_back({at(actual.displacement, e), at(actual.displacement, next) - at(actual.displacement, e),
                         at(actual.forces, e), dislocation - force, std::conj(dislocation + kappa * force)});
    }
    return sources;
  }

  /// The displacement and the stress at one point, with z = y - point for y on an element.
  ///
  /// Somigliana's identity is u = integral of (U t - T u). Integrating T u by parts along the boundary leaves the
  /// kernels of operators.cpp, acting on the element's force and on its change of displacement, and the angle that the
  /// element subtends, acting on u itself.
  ///
  /// For the stress, each piece of an element is a point force and an edge dislocation. Their Kolosov potentials are
  /// phi = alpha log(-z) and psi = beta log(-z) + alpha conj(y) / z, with
  ///
  ///     xx + yy = 4 Re phi',    yy - xx + 2 i xy = 2 (conj(point) phi'' + psi').
  ///
  /// See N. I. Muskhelishvili, Some Basic Problems of the Mathematical Theory of Elasticity.
  ///
  /// On a straight element conj(z) = turned z + offset, with constants `turned` and `offset`. So every mean over it
  /// follows from two exact ones: that of 1 / z is log(end / start) / (end - start), and that of 1 / z^2 is
  /// 1 / (start end).
  Value at_point(int p, const std::vector<Source>& sources, const Complex* logs) const {
    const double nu = material_.poisson;
    Complex by_forces = 0;
    Complex by_changes = 0;
    Complex by_angles = 0;
    Complex phi = 0;
    Complex psi = 0;
    for (int e = 0; e < shape_.size(); ++e) {
      const Source& source = sources[e];
      const Complex start = to_complex(shape_.points[e] - points_[p]);
      const Complex end = to_complex(shape_.points[shape_.next[e]] - points_[p]);
      const Complex swept{logs[shape_.next[e]].real() - logs[e].real(), logs[e].imag()};  // log(end / start)
      const Complex mean_inverse = swept * per_length_[e];
      const Complex turned = std::conj(end - start) * per_length_[e];
      const Complex offset = std::conj(start) - start * turned;
      const Complex mean_log = end * mean_inverse - 1.0;  // of z / start
      const double log_r = logs[e].real() + mean_log.real();
      const Complex direction = std::conj(turned + offset * mean_inverse);
      by_forces += (0.5 - (3 - 4 * nu) * log_r) * source.force + 0.5 * direction * std::conj(source.force);
      by_changes += i_unit * ((1 - 2 * nu) * log_r * source.change + 0.5 * direction * std::conj(source.change));
      by_angles += swept.imag() * source.start + (swept.imag() - mean_log.imag()) * source.change;
      phi -= source.alpha * mean_inverse;
      psi += source.alpha * (turned * mean_inverse + offset * inverse(start * end)) - source.beta * mean_inverse;
    }
    const Complex u =
        (by_forces / (2 * material_.shear_modulus) + by_changes) / (4 * pi * (1 - nu)) + by_angles / (2 * pi);
    const double mean = 2 * phi.real();
    return {{u.real(), u.imag()},
            {mean - psi.real(), mean + psi.real(), plane_ == PlaneModel::strain ? 2 * nu * mean : 0, psi.imag()}};
  }

  Shape shape_;
  Material material_;
  PlaneModel plane_;
  std::vector<Vec2> points_;
  double scale_;                                  ///< the one that the operators are assembled at
  std::vector<Complex> per_length_;               ///< 1 / (end - start) of each element
  std::vector<std::vector<Complex>> logarithms_;  ///< by point
};

}  // namespace

std::unique_ptr<Somigliana> plane_identities(const Shape& shape, const Material& material, PlaneModel plane,
                                             const std::vector<Vec2>& points) {
  return std::make_unique<PlaneIdentities>(shape, material, plane, points);
}

}  // namespace sgbem
