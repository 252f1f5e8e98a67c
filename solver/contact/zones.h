#pragma once

#include <functional>
#include <vector>

#include "solver/contact/laws/interface_laws.h"

namespace sgbem {

/// Measures the contact and stick zones of a step, locating their ends between the nodes.
class Zones {
 public:
  /// The results for one contact pair.
  struct Measures {
    double peak_pressure = 0;
    double contact_length = 0;
    double stick_length = 0;
  };

  /// An end of a contact or stick zone, between two adjacent contact nodes.
  struct End {
    int inner = 0;              ///< the last contact node inside the zone
    int outer = 0;              ///< the first contact node outside the zone
    double end_offset = 0;      ///< distance from `inner` to the end, positive toward `outer`
    bool is_stick_end = false;  ///< whether a stick zone ends here, rather than a contact zone
  };

  /// A contact zone: a connected set of closed nodes.
  struct Zone {
    std::vector<int> members;  ///< indices of the zone's contact nodes
    int nodes = 0;             ///< number of mesh nodes in the zone, on the elastic side that has fewer
    int highest = 0;           ///< the contact node with the highest pressure
    int max_force_node = 0;    ///< the contact node with the largest normal force
    double force = 0;          ///< the total normal force
    double line_force = 0;     ///< the integral of p ds along the outline: force per unit thickness or circumference
    double length = 0;         ///< the sum of the tributary lengths
    double element = 0;        ///< length of the zone's longest element on an elastic side
    double slope = 0;          ///< the largest sine of an indenting corner's face angle in the zone, or 0
    /// Analytical half-width for this force and geometry (Hertz's cylinders, or a wedge). Infinite between flat sides.
    double half_width = 0;
  };

  Zones(const Model& model, const Pairing& pairing);

  /// Returns the measures of each pair, and calls `visit`, if given, for each zone end. Forces that are negligible
  /// relative to `force_scale` count as zero.
  std::vector<Measures> measure(const Eigen::Ref<const Vector>& force, const std::vector<std::int8_t>& status,
                                double force_scale, const std::function<void(const End&)>& visit = {}) const;

  /// Returns all contact zones. Bonded nodes belong to no zone.
  std::vector<Zone> list(const Eigen::Ref<const Vector>& force, const std::vector<std::int8_t>& status) const;

  /// Returns the previous (`direction` = 0) or next (1) contact node along the edge, or -1 if there is none.
  int neighbour(int node, int direction) const { return direction == 0 ? previous_[node] : nodes_[node].next; }
  /// Returns the distance from `node` to `neighbour(node, direction)`, which must exist.
  double spacing(int node, int direction) const { return spacing_[direction == 0 ? previous_[node] : node]; }

 private:
  Zone describe(const Eigen::Ref<const Vector>& force, const std::vector<int>& members) const;
  double expected_half_width(const Zone& zone, bool on_axis) const;
  double locate_end(const std::vector<double>& margin, int node, int direction, bool is_stick_end) const;

  const Model& model_;
  const std::vector<ContactNode>& nodes_;
  std::vector<int> previous_;
  std::vector<double> spacing_;            ///< per contact node: the distance to the next one
  std::vector<std::array<int, 2>> links_;  ///< pairs of contact nodes that are adjacent through a corner
};

/// Returns the debonded length of a pair, with each crack front located between nodes. `damage` is per contact node.
double broken_length(const Mesh& mesh, const Pairing& bonds, const Vector& damage, int pair);

}  // namespace sgbem
