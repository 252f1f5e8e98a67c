#pragma once

#include <string>
#include <vector>

#include "solver/solve.h"

namespace sgbem::test {

/// The audit's checks hold to this fraction of the run's largest force, pressure, displacement or energy.
constexpr double audit_tolerance = 1e-6;

/// In large sliding, a step pairs the edges a little before its end, and its forces may be off by this fraction.
constexpr double travel_tolerance = 2e-3;

/// All that a user can see of a solution, as a plain value in which a test can plant a fault.
struct Outputs {
  explicit Outputs(const Solution& solution);

  bool warned_of(const std::string& words) const;

  /// How far a point of a contact edge was drawn from the nearest corner of its pair.
  double to_corner(const Polylines::Point& point) const;

  /// Returns whether a side of the pair in a row of Contacts is a single rigid segment. Its two nodes miss most of the
  /// contact, so a check that passes on that side proves nothing.
  bool is_single_segment(int row, int side) const;

  /// A body's rigid motion, in the mesh's coordinates. In small sliding there is none.
  Placement placement(int step, int body) const;

  /// A frame without the bodies' rigid motions.
  Frame in_own_axes(int step) const;

  /// The change of DamageDissipation in a step, or 0 without bonds.
  double damage_in(int step) const;

  /// Whether a step ends while a drawn overlap is still coming on. With viscosity, large sliding takes until the first
  /// output time for that.
  bool is_fitting(int step) const;

  /// Whether any contact ever carries more than rounding.
  bool touches() const;

  Model model;
  History history;
  Polylines contact;
  std::vector<Frame> frames;  ///< for each row of the history
  std::vector<std::string> warnings;
  std::string failure;

  // The largest of the run.
  double displacement = 0;  ///< beyond the placements
  double pressure = 0;
  double circumference = 0;
  double force = 0;  ///< the sum of the sizes of all forces
};

}  // namespace sgbem::test
