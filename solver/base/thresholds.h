#pragma once

namespace sgbem {

/// The problem sizes at which the algorithms for large models become faster. The results do not depend on the choice.
struct Thresholds {
  int compressed_body = 600;         ///< a plane body with at least this many elements uses compressed matrices
  int compressed_contact = 600;      ///< a step with at least this many contact nodes uses a compressed flexibility
  int working_set_nodes = 200;       ///< with more contact nodes than this, a step includes only those near contact
  int leaf = 64;                     ///< maximum number of elements or contact nodes in a leaf of a cluster tree
  int substructured_contact = 200;   ///< a step with at least this many contact nodes may be solved by substructures
  double substructured_fill = 0.25;  ///< it is if the bodies' blocks fill at most this fraction of the flexibility
};

/// Returns the global thresholds. Tests modify them to compare algorithms on one model, but never during a solve.
inline Thresholds& thresholds() {
  static Thresholds values;
  return values;
}

}  // namespace sgbem
