#pragma once

#include <map>

#include "solver/post/accuracy/contact_paths.h"
#include "solver/post/accuracy/sampled_steps.h"

namespace sgbem {

/// How the fields behave at a node, in ascending order of irregularity.
enum class Regularity : std::int8_t {
  smooth,
  cusp,             ///< the stress is finite, but its slope is not, as at the end of a contact or stick zone
  singular_stress,  ///< the surface stress does not converge, but the tractions do
  singular
};

/// The points at which the geometry, the supports, the loads or the solved contact state make the stress singular or
/// discontinuous. The stress there does not converge under refinement, so the tolerance exempts a zone around each.
class Singularities {
 public:
  struct Point {
    const char* cause = "";
    double radius = 0;  ///< of the exempt zone, along the boundary
  };

  /// The computed stress oscillates over this many nodes beside a singular point, so they are exempt on any mesh.
  static constexpr int polluted_nodes = 3;

  explicit Singularities(const SampledSteps& samples);

  /// Returns the regularity of each mesh node in a step. `contacts` are those of that step.
  std::vector<Regularity> at(int step, const Contacts& contacts) const;

  const ContactPaths paths;
  std::map<int, Point> points;  ///< the singular points that are fixed in the material, by node
  /// One node for each pair whose singular points move with the ends of its zones, and the cause.
  std::map<int, const char*> moving_points;

 private:
  void find_moving_points();
  double radius_at(int node) const;
  double ripple_length(const ContactNode& node) const;
  void mark(int node, double radius, Regularity regularity, std::vector<Regularity>& marks) const;
  void mark_zone_ends(const Contacts& contacts, std::vector<Regularity>& marks) const;

  const SampledSteps& samples_;
  const Mesh& mesh_;
  std::vector<Regularity> fixed_;  ///< the regularity that holds in every step
};

}  // namespace sgbem
