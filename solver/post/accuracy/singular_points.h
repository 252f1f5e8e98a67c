#pragma once

#include <map>

#include "solver/post/accuracy/contact_paths.h"
#include "solver/post/accuracy/sampled_steps.h"
#include "solver/post/results/frame.h"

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

  struct Marks {
    std::vector<Regularity> of_node;
    std::map<int, double> centres;  ///< the singular nodes, and the radii of their zones; 0 if a zone counts nodes
  };

  explicit Singularities(const SampledSteps& samples);

  /// Returns the regularity of each mesh node in a step. `contacts` are those of that step.
  std::vector<Regularity> at(int step, const Contacts& contacts) const { return marks_at(step, contacts).of_node; }
  /// Like `at`, but each singular point gets a disc in its body, whose size does not depend on the mesh.
  std::pair<std::vector<Regularity>, std::vector<ExemptZone>> with_zones(int step) const;

  const ContactPaths paths;
  std::map<int, Point> points;  ///< the singular points that are fixed in the material, by node
  /// One node for each pair whose singular points move with the ends of its zones, and the cause.
  std::map<int, const char*> moving_points;

 private:
  void find_moving_points();
  Marks marks_at(int step, const Contacts& contacts) const;
  double radius_at(int node) const;
  double ripple_length(const ContactNode& node) const;
  void mark(int node, double radius, Regularity regularity, Marks& marks) const;
  void mark_zone_ends(const Contacts& contacts, Marks& marks) const;

  const SampledSteps& samples_;
  const Mesh& mesh_;
  Marks fixed_;  ///< the regularity that holds in every step
};

}  // namespace sgbem
