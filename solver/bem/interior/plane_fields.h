#pragma once

#include "solver/bem/interior/somigliana.h"
#include "solver/bem/multipoles.h"

namespace sgbem {

/// What an element carries. Its force and the difference of displacement along it (a dislocation) are spread evenly.
struct ElementSource {
  /// `weights` tell how much to take of the actual displacement at each end. All else goes with the first.
  ElementSource(const Shape& shape, const Material& material, int element, const Somigliana::Sources& actual,
                const Somigliana::Sources& fictitious, std::array<double, 2> weights = {1, 1})
      : first(to_complex(shape.points[element])),
        last(to_complex(shape.points[shape.next[element]])),
        per_length(inverse(last - first)) {
    const auto at = [&](const Vector& field, int end) {
      const Eigen::Index item = end == 0 ? element : shape.next[element];
      return Complex(field[2 * item], field[2 * item + 1]);
    };
    start = weights[0] * at(actual.displacement, 0);
    change = weights[1] * at(actual.displacement, 1) - start;
    force = weights[0] * at(actual.forces, 0);
    if (weights[0] > 0)
      strengths = {material, at(fictitious.forces, 0), at(fictitious.displacement, 1) - at(fictitious.displacement, 0)};
  }

  Complex first;  ///< its ends
  Complex last;
  Complex per_length;
  Complex start;  ///< the displacement at its first node
  Complex change;
  Complex force;
  Strengths strengths;  ///< for the stress
};

/// The displacement and the stress at one point of a plane body, summed over its sources.
class PlaneField {
 public:
  PlaneField(const Material& material, Vec2 point) : material_(material), point_(to_complex(point)) {}

  /// With z = y - point for y on the element, `log_start` is ln |z| at its start in the operators' scale, and `swept`
  /// is log(z at its end / z at its start).
  ///
  /// Somigliana's identity is u = integral of (U t - T u). Integrating T u by parts along the boundary leaves the
  /// kernels of operators.cpp, acting on the element's force and on its change of displacement, and the angle that the
  /// element subtends, acting on u itself.
  ///
  /// For the stress, Kolosov's potentials of bem/multipoles.h give
  ///
  ///     xx + yy = 4 Re phi',    yy - xx + 2 i xy = 2 (conj(point) phi'' + psi').
  ///
  /// On a straight element conj(z) = turned z + offset, with constants `turned` and `offset`. So every mean over it
  /// follows from two exact ones: that of 1 / z is log(end / start) / (end - start), and that of 1 / z^2 is
  /// 1 / (start end).
  void add(const ElementSource& source, double log_start, Complex swept) {
    const double nu = material_.poisson;
    const auto [alpha, beta] = source.strengths;
    const Complex start = source.first - point_;
    const Complex end = source.last - point_;
    const Complex mean_inverse = swept * source.per_length;
    const Complex turned = std::conj(end - start) * source.per_length;
    const Complex offset = std::conj(start) - start * turned;
    const Complex mean_log = end * mean_inverse - 1.0;  // of z / start
    const double log_r = log_start + mean_log.real();
    const Complex direction = std::conj(turned + offset * mean_inverse);
    by_forces_ += (0.5 - (3 - 4 * nu) * log_r) * source.force + 0.5 * direction * std::conj(source.force);
    by_changes_ += Complex(0, 1) * ((1 - 2 * nu) * log_r * source.change + 0.5 * direction * std::conj(source.change));
    by_angles_ += swept.imag() * source.start + (swept.imag() - mean_log.imag()) * source.change;
    phi_ -= alpha * mean_inverse;
    psi_ += alpha * (turned * mean_inverse + offset * inverse(start * end)) - beta * mean_inverse;
  }

  /// Adds far fields: one series for the displacement, and one for the stress. Their unit of length is `radius`, which
  /// is `scaled_radius` in the operators' scale. The displacement is (kappa phi - z conj(phi') - conj(psi)) / 2 G, and
  /// Kelvin's constant.
  void add(const Multipoles& actual, const Multipoles& fictitious, Vec2 centre, double radius, double scaled_radius) {
    const Complex z = (point_ - to_complex(centre)) / radius;
    const Complex by_z = inverse(z);
    const double log_r = std::log(scaled_radius * scaled_radius * std::norm(z)) / 2;
    const double kappa = 3 - 4 * material_.poisson;
    Complex moved = (kappa * log_r - 1) * actual(0, 0) - log_r * std::conj(actual(0, 1));
    Complex slope = actual(0, 0);  // z phi', as are the next two
    Complex phi = fictitious(0, 0);
    Complex psi = fictitious(0, 1);
    Complex bend = -phi;  // z^2 phi''
    Complex power = 1;
    for (int k = 1; k < actual.rows(); ++k) {
      power *= by_z;
      const Complex term = actual(k, 0) * power;
      moved += kappa * term - std::conj(actual(k, 1) * power);
      slope -= static_cast<double>(k) * term;
      const Complex own = static_cast<double>(k) * fictitious(k, 0) * power;
      phi -= own;
      bend += (k + 1.0) * own;
      psi -= static_cast<double>(k) * fictitious(k, 1) * power;
    }
    by_angles_ += pi / material_.shear_modulus * (moved - z * std::conj(slope * by_z));
    phi_ += phi * by_z / radius;
    psi_ += (std::conj(z) * by_z * bend + psi) * by_z / radius;
  }

  Somigliana::Value value(PlaneModel plane) const {
    const double nu = material_.poisson;
    const Complex u =
        (by_forces_ / (2 * material_.shear_modulus) + by_changes_) / (4 * pi * (1 - nu)) + by_angles_ / (2 * pi);
    const double mean = 2 * phi_.real();
    return {{u.real(), u.imag()},
            {mean - psi_.real(), mean + psi_.real(), plane == PlaneModel::strain ? 2 * nu * mean : 0, psi_.imag()}};
  }

 private:
  const Material& material_;
  Complex point_;
  Complex by_forces_, by_changes_, by_angles_, phi_, psi_;
};

}  // namespace sgbem
