#include "solver/checks/linear_examiner.h"

namespace sgbem {
namespace {

/// A pair with less than the run's largest force is judged by that force. A force F presses two bodies together by
/// about this many times F / E*.
constexpr double approach_per_force = 3;

/// The displacements are good to this fraction of the largest.
constexpr double displacement_rounding = 1e-6;

/// The work of some normal forces on the displacements that they cause, per force.
double approach_under(const Interface& interface, const Vector& compliance, const Vector& normal) {
  const int m = interface.pairing.size();
  const double work = normal.dot(sparse_product(interface.contact.flexibility.topLeftCorner(m, m), normal) +
                                 compliance.cwiseProduct(normal));
  return work > 0 ? work / normal.sum() : 0;
}

}  // namespace

LinearExaminer::LinearExaminer(const Record& record, const TellingSteps& watch)
    : record_(record), second_order_(record.structure) {
  steps = telling = watch.steps();
  std::vector<LinearSnapshot> snapshots;
  snapshots.reserve(steps.size());
  for (const int step : steps) snapshots.push_back(take_snapshot(record, second_order_, step));
  set_scales(snapshots, watch);
  for (int k = 0; k < count(steps); ++k) known_[steps[k]] = examine(snapshots[k]);
}

void LinearExaminer::set_scales(const std::vector<LinearSnapshot>& snapshots, const TellingSteps& watch) {
  const Mesh& mesh = record_.model.mesh;
  const std::vector<ContactNode>& nodes = record_.interface.pairing.nodes;
  scales = {{}, watch.largest_force(), watch.largest_energy(), std::vector<double>(mesh.bodies.size())};
  for (const LinearSnapshot& snapshot : snapshots) {
    for (int i = 0; i < count(mesh.nodes); ++i) {
      double& largest = scales.displacement[mesh.nodes[i].body];
      largest = std::max(largest, norm(snapshot.displacement[i]));
    }
  }
  scales.length = mesh.tolerance +
                  displacement_rounding * *std::max_element(scales.displacement.begin(), scales.displacement.end());
  const LawTerms terms = record_.laws.contact.terms({}, true);
  const Vector compliance = normal_part(terms.compliance);
  for (int pair = 0; pair < count(record_.model.pairs); ++pair) {
    const Vector all = record_.steps()[watch.peak_of(pair)].fictitious.forces().topRows(count(nodes));
    Vector own = all;
    double inverse_modulus = 0;
    for (int i = 0; i < count(nodes); ++i) {
      if (nodes[i].pair != pair) own[i] = 0;
      if (nodes[i].pair == pair) inverse_modulus = std::max(inverse_modulus, record_.interface.contact.local[i]);
    }
    // Pairs in series give way together.
    const double approach = std::max(approach_under(record_.interface, compliance, own),
                                     approach_under(record_.interface, compliance, all));
    scales.approach.push_back(approach + approach_per_force * (scales.force - own.sum()) * inverse_modulus);
  }
}

std::vector<Finding> LinearExaminer::examine(const LinearSnapshot& snapshot) const {
  std::vector<Finding> findings;
  check_contacts(snapshot, scales, findings);
  check_penetration(snapshot, scales, findings);
  check_rotations(snapshot, scales, findings);
  return findings;
}

std::vector<Finding> LinearExaminer::findings_in(int step) const {
  return known_.contains(step) ? known_.at(step) : examine(take_snapshot(record_, second_order_, step));
}

}  // namespace sgbem
