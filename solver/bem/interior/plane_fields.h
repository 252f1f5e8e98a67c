#pragma once

#include "solver/bem/interior/somigliana.h"
#include "solver/bem/multipoles.h"

namespace sgbem {

/// The source densities on one element: its force and its displacement increment (a dislocation), both uniform.
struct ElementSource {
  /// `weights` scale the displacement at the two nodes. The element's force and its contribution to the stress are
  /// included only with the first node, that is if that node's weight is 1.
  ElementSource(const Shape& shape, const Material& material, int element, const Somigliana::Sources& actual,
                const Somigliana::Sources& fictitious, std::array<double, 2> weights = {1, 1})
      : first(to_complex(shape.points[element])),
        last(to_complex(shape.points[shape.next[element]])),
        inverse_chord(inverse(last - first)) {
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

  Complex first;          ///< the position of the first node
  Complex last;           ///< the position of the second node
  Complex inverse_chord;  ///< 1 / (last - first)
  Complex start;          ///< the displacement of the first node
  Complex change;         ///< the displacement of the second node minus that of the first
  Complex force;
  SourceStrengths strengths;  ///< the element's coefficients in Kolosov's potentials for the (viscous) stress
};

/// Accumulates the displacement and the stress at one interior point of a plane body over the boundary sources.
class PlaneField {
 public:
  PlaneField(const Material& material, Vec2 point) : material_(material), point_(to_complex(point)) {}

  /// Adds one element's contribution. With z = y - point for y on the element, `log_start` is ln |z| at the first node,
  /// with z times `assembly_scale`, and `log_ratio` is log(z at the last node / z at the first).
  ///
  /// Somigliana's identity is u = integral of (U t - T u). Integrating T u by parts along the boundary leaves the
  /// kernels of plane_kernels.h, acting on the element's force and displacement increment, and the angle that the
  /// element subtends, acting on u itself.
  ///
  /// For the stress, Kolosov's potentials of bem/multipoles.h give
  ///
  ///     xx + yy = 4 Re phi',    yy - xx + 2 i xy = 2 (conj(point) phi'' + psi').
  ///
  /// On a straight element conj(z) = reflection z + offset, with two constants. So every mean follows from those of 1 /
  /// z and 1 / z^2, which are exactly log(end / start) / (end - start) and 1 / (start end).
  void add(const ElementSource& source, double log_start, Complex log_ratio) {
    const double nu = material_.poisson;
    const auto [alpha, beta] = source.strengths;
    const Complex start = source.first - point_;
    const Complex end = source.last - point_;
    const Complex mean_inverse = log_ratio * source.inverse_chord;
    const Complex reflection = std::conj(end - start) * source.inverse_chord;
    const Complex offset = std::conj(start) - start * reflection;
    const Complex mean_log = end * mean_inverse - 1.0;  // the element's mean of log(z / start), z = y - point
    const double log_r = log_start + mean_log.real();
    const Complex direction = std::conj(reflection + offset * mean_inverse);
    force_terms_ += (0.5 - (3 - 4 * nu) * log_r) * source.force + 0.5 * direction * std::conj(source.force);
    jump_terms_ += Complex(0, 1) * ((1 - 2 * nu) * log_r * source.change + 0.5 * direction * std::conj(source.change));
    angle_terms_ += log_ratio.imag() * source.start + (log_ratio.imag() - mean_log.imag()) * source.change;
    phi_ -= alpha * mean_inverse;
    psi_ += alpha * (reflection * mean_inverse + offset * inverse(start * end)) - beta * mean_inverse;
  }

  /// Adds a distant cluster's multipole expansions of Kolosov's potentials phi and psi: `actual` for the displacement,
  /// `fictitious` for the stress. Their unit of length is `radius`, or `scaled_radius` in the log kernel's units. The
  /// displacement is (kappa phi - z conj(phi') - conj(psi)) / 2 G, plus the constant term of Kelvin's solution.
  void add(const Multipoles& actual, const Multipoles& fictitious, Vec2 centre, double radius, double scaled_radius) {
    const Complex z = (point_ - to_complex(centre)) / radius;
    const Complex inverse_z = inverse(z);
    const double log_r = std::log(scaled_radius * scaled_radius * std::norm(z)) / 2;
    const double kappa = 3 - 4 * material_.poisson;
    Complex displacement = (kappa * log_r - 1) * actual(0, 0) - log_r * std::conj(actual(0, 1));
    Complex slope = actual(0, 0);  // z times the derivative of Kolosov's potential phi; likewise `phi` and `psi` below
    Complex phi = fictitious(0, 0);
    Complex psi = fictitious(0, 1);
    Complex second_derivative = -phi;  // z^2 times the second derivative of Kolosov's potential phi
    Complex power = 1;
    for (int k = 1; k < actual.rows(); ++k) {
      power *= inverse_z;
      const Complex term = actual(k, 0) * power;
      displacement += kappa * term - std::conj(actual(k, 1) * power);
      slope -= static_cast<double>(k) * term;
      const Complex stress_term = static_cast<double>(k) * fictitious(k, 0) * power;
      phi -= stress_term;
      second_derivative += (k + 1.0) * stress_term;
      psi -= static_cast<double>(k) * fictitious(k, 1) * power;
    }
    angle_terms_ += pi / material_.shear_modulus * (displacement - z * std::conj(slope * inverse_z));
    phi_ += phi * inverse_z / radius;
    psi_ += (std::conj(z) * inverse_z * second_derivative + psi) * inverse_z / radius;
  }

  Somigliana::Value value(PlaneModel plane) const {
    const double nu = material_.poisson;
    const Complex u =
        (force_terms_ / (2 * material_.shear_modulus) + jump_terms_) / (4 * pi * (1 - nu)) + angle_terms_ / (2 * pi);
    const double mean = 2 * phi_.real();
    return {{u.real(), u.imag()},
            {mean - psi_.real(), mean + psi_.real(), plane == PlaneModel::strain ? 2 * nu * mean : 0, psi_.imag()}};
  }

 private:
  const Material& material_;
  Complex point_;
  Complex force_terms_, jump_terms_, angle_terms_, phi_, psi_;
};

}  // namespace sgbem
