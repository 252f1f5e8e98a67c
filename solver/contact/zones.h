#pragma once

#include <functional>
#include <vector>

#include "solver/contact/laws/interface_laws.h"

namespace sgbem {

/// Measures the closed and the sticking zones of a step, with their ends located between the nodes.
class Zones {
 public:
  /// Of one pair.
  struct Measures {
    double peak_pressure = 0;
    double contact_length = 0;
    double stick_length = 0;
  };

  /// Where a zone ends, with a node on each side.
  struct End {
    int inner = 0;  ///< contact nodes
    int outer = 0;
    double past = 0;  ///< how far beyond the inner node; negative if before it
    bool of_stick = false;
    double doubt = 0;  ///< how far, in elements, the two nodes before the inner one would put it elsewhere
  };

  /// A connected set of closed nodes.
  struct Zone {
    std::vector<int> members;  ///< its contact nodes
    int nodes = 0;             ///< on the elastic side that has fewer
    int highest = 0;           ///< the contact node with the highest pressure
    int strongest = 0;         ///< and with the largest force
    double force = 0;
    double line_force = 0;  ///< the integral of the pressure along the section
    double length = 0;      ///< the sum of the tributary lengths
    double element = 0;     ///< the longest on an elastic side
    double slope = 0;       ///< of a pointed tip in it, or 0

    /// What the shapes of its sides would give on a fine mesh, as for Hertz's rollers or a wedge. It is infinite for
    /// flats.
    double half_width = 0;
  };

  Zones(const Model& model, const Pairing& pairing);

  /// `force_scale` tells rounding from contact. `visit` may be empty.
  std::vector<Measures> measure(const Eigen::Ref<const Vector>& force, const std::vector<std::int8_t>& status,
                                double force_scale, const std::function<void(const End&)>& visit = {}) const;

  /// Bonded nodes are in none.
  std::vector<Zone> list(const Eigen::Ref<const Vector>& force, const std::vector<std::int8_t>& status) const;

  /// The contact node before (0) or after (1) another along its edge, or -1.
  int neighbour(int node, int way) const { return way == 0 ? previous_[node] : nodes_[node].next; }

  /// The distance to that one.
  double spacing(int node, int way) const { return spacing_[way == 0 ? previous_[node] : node]; }

 private:
  Zone describe(const Eigen::Ref<const Vector>& force, const std::vector<int>& members) const;
  double curvature_at(const ContactNode& node) const;
  double expected_half_width(const Zone& zone) const;
  double expected_radius(const Zone& zone) const;
  double doubt_of(const std::vector<double>& margin, int node, int way, double past) const;
  double locate_end(const std::vector<double>& margin, int node, int way, bool of_stick) const;

  const Model& model_;
  const std::vector<ContactNode>& nodes_;
  std::vector<int> previous_;
  std::vector<double> spacing_;            ///< to the next node
  std::vector<std::array<int, 2>> links_;  ///< contact nodes that meet at a corner
};

/// The length of a pair's bond that is broken, with each front located between its nodes. `damage` is by node.
double broken_length(const Mesh& mesh, const Pairing& bonds, const Vector& damage, int pair);

}  // namespace sgbem
