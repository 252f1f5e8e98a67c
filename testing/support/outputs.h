#pragma once

#include <string>
#include <vector>

#include "solver/solve.h"

namespace sgbem::test {

/// The audit's tolerance, relative to the run's largest force, pressure, displacement or energy.
constexpr double audit_tolerance = 1e-6;
/// The relative tolerance of forces in large sliding, where the contact is paired slightly before a step's end.
constexpr double large_sliding_tolerance = 2e-3;

/// A copy of all public results of a solution. Tests can modify it, to verify that the audit detects an error.
struct Outputs {
  explicit Outputs(const Solution& solution);

  bool has_warning(const std::string& words) const;
  /// Returns the undeformed distance from a contact point to the nearest corner of its pair.
  double distance_to_corner(const Polylines::Point& point) const;
  /// Returns whether a side of the pair in a row of Contacts is a single rigid segment. Its two nodes miss most of the
  /// contact, so a check that passes on that side proves nothing.
  bool is_single_segment(int row, int side) const;
  /// Returns a body's rigid-body motion in the mesh's coordinates. In small sliding this is the identity.
  Placement placement(int step, int body) const;
  /// Returns the results of a step in each body's corotational frame, that is, without its rigid-body motion.
  Frame corotated_frame(int step) const;
  /// Returns the increment of DamageDissipation in a step, or 0 without bonds.
  double damage_dissipation(int step) const;
  /// Returns whether a step ends while an initial interference is still being ramped. In large sliding with viscosity,
  /// the ramp lasts until the first output time.
  bool is_ramping_interference(int step) const;
  /// Returns whether any contact force ever exceeds round-off.
  bool has_contact() const;

  Model model;
  History history;
  Polylines contact;
  std::vector<Frame> frames;  ///< for each row of the history
  std::vector<std::string> warnings;
  std::string failure;

  // Maxima over the run, which scale the tolerances.
  double displacement = 0;  ///< without the rigid-body motions
  double pressure = 0;
  double circumference = 0;
  double force = 0;  ///< the sum of the magnitudes of all forces
};

}  // namespace sgbem::test
