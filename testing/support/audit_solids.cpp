// The audit shares no mechanics with the solver: it has its own shape functions, quadrature and projection.
#include "solver/base/gauss.h"
#include "solver/base/text.h"
#include "testing/support/solids.h"

namespace sgbem::test {
namespace {

constexpr double solver_accuracy = 1e-5;  ///< relative to the largest value of a kind

/// The laws hold for weighted means. A single point of a coarse mesh may differ by this fraction of the deformation.
constexpr double pointwise_gap_accuracy = 0.5;

using AuditedElement = std::array<int, 6>;

/// Sums by pair and side. The laws hold on one side, whose values the other shows as well as its mesh allows.
using BySide = std::map<double, std::array<double, 2>>;

double on_better_sides(const BySide& sums) {
  double largest = 0;
  for (const auto& [pair, own] : sums) largest = std::max(largest, std::min(own[0], own[1]));
  return largest;
}

std::vector<AuditedElement> elements_in(const DataSet& port) {
  std::vector<AuditedElement> elements;
  for (int c = 0; c < count(port.connectivity); c += 12) {
    const int* points = &port.connectivity[c];
    elements.push_back({points[0], points[4], points[8], points[1], points[5], points[2]});
  }
  return elements;
}

Vec3 interpolated(const DataSet& port, const std::string& array, const AuditedElement& element, double s, double t) {
  const std::array l{1 - s - t, s, t};
  Vec3 sum;
  for (int k = 0; k < 3; ++k) {
    sum += l[k] * (2 * l[k] - 1) * vector_in(port.point_data, array, element[k]);
    sum += 4 * l[k] * l[(k + 1) % 3] * vector_in(port.point_data, array, element[3 + k]);
  }
  return sum;
}

/// Central differences are exact for quadratics.
std::array<Vec3, 2> slopes(const DataSet& port, const AuditedElement& element, double s, double t) {
  const auto at = [&](double ds, double dt) {
    return interpolated(port, "ReferencePosition", element, s + ds, t + dt);
  };
  return {at(0.5, 0) - at(-0.5, 0), at(0, 0.5) - at(0, -0.5)};
}

class SolidAudit {
 public:
  SolidAudit(const SolidCase& model, const SolidResult& result) : setup_(model.properties.setup()), result_(result) {}

  std::string run() {
    if (!result_.filter->error.empty()) return result_.filter->error;
    const std::vector<double>& times = result_.column("Time");
    for (const Array& column : result_.history->row_data) {
      for (const double value : column.numbers) {
        if (column.name.starts_with("NormalForce")) force_ = std::max(force_, std::abs(value));
        if (column.name.starts_with("PeakPressure")) pressure_ = std::max(pressure_, value);
      }
    }
    energy_ = std::ranges::max(result_.column("StoredEnergy"));
    expect(force_ > 0, "nothing touches");
    for (row_ = 1; row_ < count(times) && fault_.empty(); ++row_) {
      boundary_ = result_.filter->output(0, times[row_]);
      before_ = std::exchange(contact_, result_.filter->output(1, times[row_]));
      check_energy();
      check_laws();
      check_reactions();
      if (row_ % 4 != 2) continue;
      check_equilibrium();
      check_gaps();
    }
    return fault_;
  }

 private:
  void expect(bool holds, const std::string& what) {
    if (!holds && fault_.empty()) fault_ = what + " in row " + std::to_string(row_);
  }

  double now(const std::string& column) const { return result_.column(column)[row_]; }
  double growth(const std::string& column) const { return now(column) - result_.column(column)[row_ - 1]; }
  double at(const std::string& array, int point) const { return contact_->point_data.find(array)->numbers[point]; }

  double& of_side(BySide& sums, int point) const { return sums[at("Pair", point)][at("Side", point) == 0 ? 0 : 1]; }

  void check_energy() {
    const double slack = solver_accuracy * (energy_ + now("FrictionDissipation"));
    const double absorbed = growth("StoredEnergy") + growth("FrictionDissipation") + growth("ViscousDissipation");
    expect(growth("FrictionDissipation") >= 0 && growth("ViscousDissipation") >= 0, "a dissipation falls");
    expect(growth("ExternalWork") >= absorbed - slack, "the energy inequality fails");
    expect(std::abs(growth("ExternalWork") - absorbed - now("EnergyResidual")) <= slack, "the energies do not add up");
  }

  void check_reactions() {
    for (const std::string prefix : {"ForceX_", "ForceY_", "ForceZ_"}) {
      double sum = 0;
      for (const Array& column : result_.history->row_data)
        sum += column.name.starts_with(prefix) ? now(column.name) : 0;
      const bool has_weight = !setup_.body_loads.empty() && setup_.body_loads.end()[-2] != "expansion";
      expect(has_weight || std::abs(sum) <= 10 * solver_accuracy * force_, "the reactions do not balance the loads");
    }
  }

  void check_laws() {
    const double length = energy_ / force_;
    const bool is_implicit = setup_.friction_scheme == FrictionScheme::implicit;
    const bool is_hard = setup_.compliance_exponents.empty();
    BySide excess;
    for (int i = 0; i < contact_->point_count(); ++i) {
      if (at("ContactStatus", i) == Status::bonded) continue;
      const Vec3 shear = vector_in(contact_->point_data, "ContactShear", i);
      expect(at("ContactPressure", i) >= 0, "a pressure is negative");
      expect(!is_hard || at("Gap", i) >= -1e-2 * length, "a gap is negative: " + to_text(at("Gap", i) / length));
      expect(!is_implicit ||
                 norm(shear) <= setup_.friction_coefficient * at("ContactPressure", i) + solver_accuracy * pressure_,
             "a shear leaves its cone");
      if (!before_) continue;
      const Vec3 slip = vector_in(contact_->point_data, "Slip", i) - vector_in(before_->point_data, "Slip", i);
      // Points that interpolate several nodes keep the two from being exactly opposite.
      of_side(excess, i) += dot(shear, slip) + 0.5 * norm(shear) * norm(slip);
    }
    expect(on_better_sides(excess) <= 1e-2 * pressure_ * length, "friction does not oppose the slip");
  }

  /// Also checks Clapeyron's theorem, where all energy is in the bodies and comes from their surfaces.
  void check_equilibrium() {
    const std::vector<AuditedElement> elements = elements_in(*boundary_);
    const std::vector<double>& bodies = boundary_->field_data.find("SolidBodies")->numbers;
    double twice_energy = 0;
    for (int b = 0; b < count(bodies); b += 14) {
      if (bodies[b + 2] == 0) continue;
      const Vec3 density{bodies[b + 4], bodies[b + 5], bodies[b + 6]};
      const Vec3 origin =
          vector_in(boundary_->point_data, "ReferencePosition", elements[static_cast<int>(bodies[b])][0]);
      Vec3 force, moment;
      double reach = 0;
      for (const int e : index_range(static_cast<int>(bodies[b + 1]), static_cast<int>(bodies[b]))) {
        for (int k = 0; k < 16; ++k) {
          const GaussPoint first = gauss_rule(4)[k / 4], second = gauss_rule(4)[k % 4];
          const double s = first.xi, t = (1 - s) * second.xi;
          const auto [by_s, by_t] = slopes(*boundary_, elements[e], s, t);
          const Vec3 area = first.weight * second.weight * (1 - s) * cross(by_s, by_t);
          const Vec3 x = interpolated(*boundary_, "ReferencePosition", elements[e], s, t) - origin;
          const Vec3 own = norm(area) * interpolated(*boundary_, "ConsistentTraction", elements[e], s, t);
          force += own + dot(x, area) / 3 * density;
          moment += cross(x, own + dot(x, area) / 4 * density);
          twice_energy += dot(own, interpolated(*boundary_, "Displacement", elements[e], s, t));
          reach = std::max(reach, norm(x));
        }
      }
      expect(norm(force) + norm(moment) / reach <= 10 * solver_accuracy * force_,
             "a body is out of equilibrium by " + to_text((norm(force) + norm(moment) / reach) / force_));
    }
    const bool is_plain = setup_.body_loads.empty() && setup_.relaxation_time == 0 && setup_.bonds.empty() &&
                          setup_.compliance_exponents.empty();
    expect(!is_plain || std::abs(twice_energy / 2 - now("StoredEnergy")) <= 1e-3 * energy_,
           "the stored energy is not the tractions' work");
  }

  /// Compares the reported gaps with those between the displaced surfaces, by a search through all opposite elements.
  void check_gaps() {
    if (!setup_.preloads.empty()) return;
    const std::vector<AuditedElement> elements = elements_in(*contact_);
    std::vector<Vec3> normals(contact_->point_count());
    for (const AuditedElement& element : elements) {
      const auto [by_s, by_t] = slopes(*contact_, element, 1.0 / 3, 1.0 / 3);
      for (const int point : element) normals[point] = unit(cross(by_s, by_t));
    }
    const double allowed = pointwise_gap_accuracy * 2 * energy_ / force_ +
                           std::ranges::max(contact_->point_data.find("WearDepth")->numbers);
    BySide excess;
    for (int i = 0; i < contact_->point_count(); ++i) {
      if (at("ContactStatus", i) != Status::stick && at("ContactStatus", i) != Status::slip) continue;
      const Vec3 position = vector_in(contact_->point_data, "ReferencePosition", i);
      double least = infinity, gap = 0;
      for (const AuditedElement& element : elements) {
        if (at("Pair", element[0]) != at("Pair", i) || at("Side", element[0]) == at("Side", i) ||
            dot(normals[element[0]], normals[i]) > -0.5)
          continue;
        double s = 1.0 / 3, t = s;
        Vec3 normal;
        for (int iteration = 0; iteration < 3 && std::min({s, t, 1 - s - t}) > -0.3; ++iteration) {
          const auto [by_s, by_t] = slopes(*contact_, element, s, t);
          const Vec3 offset = position - interpolated(*contact_, "ReferencePosition", element, s, t);
          normal = cross(by_s, by_t);
          s += dot(cross(offset, by_t), normal) / dot(normal, normal);
          t += dot(cross(by_s, offset), normal) / dot(normal, normal);
        }
        const double distance =
            dot(position - interpolated(*contact_, "ReferencePosition", element, s, t), unit(normal));
        if (std::min({s, t, 1 - s - t}) < -1e-3 || std::abs(distance) > least) continue;
        least = std::abs(distance);
        gap = distance + dot(vector_in(contact_->point_data, "Displacement", i) -
                                 interpolated(*contact_, "Displacement", element, s, t),
                             unit(normal));
      }
      if (least > 0.1) continue;
      of_side(excess, i) += at("ContactPressure", i) * (std::abs(gap - at("Gap", i)) - allowed);
    }
    const bool is_reported = result_.filter->warnings.find("Between them the bodies overlap") != std::string::npos;
    expect(on_better_sides(excess) == 0 || is_reported, "the displaced surfaces do not meet, and no warning says so");
  }

  Setup setup_;
  const SolidResult& result_;
  std::shared_ptr<const DataSet> boundary_, contact_, before_;
  double force_ = 0, pressure_ = 0, energy_ = 0;
  int row_ = 0;
  std::string fault_;
};

}  // namespace

std::string audit_solids(const SolidCase& model, const SolidResult& result) { return SolidAudit(model, result).run(); }

}  // namespace sgbem::test
