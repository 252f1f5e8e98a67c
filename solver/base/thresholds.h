#pragma once

namespace sgbem {

/// The sizes from which the methods for large models are the faster ones. Either method gives the same answer.
struct Thresholds {
  int compressed_body = 600;     ///< elements of a plane body
  int compressed_contact = 600;  ///< contact nodes that take part in a step
  int near_nodes = 200;          ///< of more contact nodes, only those near contact take part
  int leaf = 64;                 ///< elements or contact nodes in the smallest clusters
};

/// Tests change them, to compare the methods on one model. No solve may be running then.
inline Thresholds& thresholds() {
  static Thresholds values;
  return values;
}

}  // namespace sgbem
