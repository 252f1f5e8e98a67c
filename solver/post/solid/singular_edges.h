#pragma once

#include "solver/model/solid/facing.h"
#include "solver/post/solid/history.h"

namespace sgbem::solid {

/// The edges at which the elastic stress is unbounded. Their *exempt zone* is the elements that touch them.
class SingularEdges {
 public:
  SingularEdges(const SolutionHistory& solution, const Depths& depths);

  /// Returns for each node whether it lies in an exempt zone, given the contact status of a step.
  std::vector<bool> exempt_nodes(const StoredStep& step) const;

  /// Returns a position and the cause for each edge that is singular in any step.
  std::vector<std::string> descriptions() const;

 private:
  struct Source {
    int node = 0;
    int contact_node = -1;  ///< it is singular only while this one is closed, if there is one
    int opposite = -1;      ///< the element that it indents
    std::array<int, 2> faces{};
    const char* cause = "";
  };

  void add_edge(int element, int edge);
  void add_indenters(const Depths& depths);

  const SolutionHistory& solution_;
  const Mesh& mesh_ = solution_.mesh;
  std::vector<Source> sources_;
};

}  // namespace sgbem::solid
