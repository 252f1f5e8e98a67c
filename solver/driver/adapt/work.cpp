#include "solver/driver/adapt/work.h"

#include "solver/base/thresholds.h"
#include "solver/model/pairs.h"

namespace sgbem {
namespace {

/// The limit on factoring: one dense body of this many elements, or a compressed one of the second number. Either takes
/// up to a minute and 3 GB.
constexpr double largest_dense_body = 4200;
constexpr double largest_compressed_body = 50'000;

/// The limit on the steps, in multiplications by an entry of the contact flexibility. That is about a minute too.
constexpr double max_step_operations = 3e10;
/// The operations that a step of large sliding takes for each element, to move and search the mesh.
constexpr double sliding_operations = 1000;

}  // namespace

/// Factoring takes the cube of each dense body's elements, and a step that of the contact nodes. Large sliding has few
/// of those at a time, but so many steps that no body may be larger than a dense one.
double factoring_work(const Geometry& geometry, const Model& model, const std::vector<CurveInterval>& elements) {
  std::vector<int> sizes(model.materials.size());
  int in_contact = 0;
  for (const CurveInterval& element : elements) {
    const int piece = geometry.locate(element.at(0.5)).piece;
    ++sizes[geometry.curves().elements[piece].body];
    if (model.setup.find_contacts || is_paired_by_tag(geometry.curves(), model.pairs, piece)) ++in_contact;
  }
  const auto work_of = [](int size, bool compressed) {
    return compressed ? size / largest_compressed_body : std::pow(size / largest_dense_body, 3);
  };
  const bool compresses =
      in_contact > 2 * thresholds().compressed_contact && model.setup.solver != ContactMethod::mprgp;
  double work = model.is_large_sliding() ? 0 : work_of(in_contact, compresses);
  for (int body = 0; body < count(sizes); ++body) {
    if (!model.rigid(body))
      work += work_of(sizes[body], !model.is_large_sliding() && is_compressed(sizes[body], geometry.curves().revolved));
  }
  return work;
}

/// An iteration multiplies by the flexibility of the nodes near contact. Large sliding and wear also change that
/// matrix, and so factor it in every step.
double stepping_work(const Run& run) {
  const Model& model = run.model();
  const std::vector<double>& iterations = run.solution.history()["Iterations"];
  const double per_step = std::accumulate(iterations.begin(), iterations.end(), 0.0) / run.solution.size();
  double operations = 0;
  for (int step = 0; step < run.solution.size(); ++step) {
    const double nodes = run.solution.near_contacts(step).pairing.size();
    const double dense = std::min(nodes, 2.0 * thresholds().compressed_contact);  // beyond that it is compressed
    operations += per_step * nodes * dense;
    if (model.is_large_sliding()) operations += sliding_operations * count(model.mesh.elements);
    if (model.is_large_sliding() || !model.worn_tags.empty()) operations += nodes * dense * dense / 3;
  }
  return operations / max_step_operations;
}

}  // namespace sgbem
