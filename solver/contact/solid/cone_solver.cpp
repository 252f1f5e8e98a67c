#include "solver/contact/solid/cone_solver.h"

#include "solver/base/memory.h"
#include "solver/base/range.h"

namespace sgbem::solid {
namespace {

constexpr double cone_tolerance = 1e-9;     ///< on the residual of the contact laws, relative to the largest force
constexpr double balance_tolerance = 1e-8;  ///< on the springs' forces, relative to the loads or the pressures
constexpr double tie_tolerance = 1e-6;      ///< on the gaps that the damping leaves, relative to the deformation
constexpr double inexact_fraction = 1e-3;   ///< an inner solve may leave this fraction of the outer iteration's error

constexpr double first_softness = 100;  ///< the springs' compliance at first, over a node's mean flexibility
constexpr double softening = 100;       ///< the factor on that compliance after each undamped iteration
constexpr double first_damping = 1;   ///< the compliance that ties the forces, as a multiple of each node's flexibility
constexpr double damping_factor = 4;  ///< a success divides it by this, and a failure multiplies it twice
constexpr double least_damping = 1e-3;        ///< below this, it is dropped
constexpr int max_proximal_iterations = 300;  ///< of one step

constexpr int min_added_nodes = 48;          ///< the working set grows by at least this many nodes,
constexpr int max_added_nodes = 250;         ///< and by at most this many, or twice its size
constexpr double added_per_violation = 1.3;  ///< the nodes that it gains for each that penetrates
constexpr int working_matrices = 4;          ///< the copies of its flexibility that a Newton step may need

}  // namespace

ConeSolver::ConeSolver(const ContactResponse& response, const Matrix& motions, std::vector<bool> carries_shear,
                       double motion_tolerance, double max_motion)
    : response_(response),
      carries_shear_(std::move(carries_shear)),
      max_motion_(max_motion),
      is_working_(carries_shear_.size()) {
  const int m = count(carries_shear_);
  const std::vector<int> rows =
      indices_where(index_range(3 * m), [&](int row) { return row < m || carries_shear_[row % m]; });
  const Matrix unresisted = null_space(motions(rows, Eigen::indexing::all), motion_tolerance * std::sqrt(m));
  resisted_ = null_space(unresisted.transpose(), 0.5);
  all_motions_ = motions * resisted_;
  motions_.resize(0, resisted_.cols());
}

Vector ConeSolver::on_all_nodes(const Vector& values) const {
  Vector all = Vector::Zero(all_motions_.rows());
  for (int k = 0; k < values.size(); ++k) all[rows_[k]] = values[k];
  return all;
}

void ConeSolver::add_nodes(const std::vector<int>& added) {
  const int m = count(is_working_);
  std::vector<int> columns;
  for (const int node : added) {
    for (int k = 0; k < (carries_shear_[node] ? 3 : 1); ++k) columns.push_back(k * m + node);
  }
  std::vector<int> rows = rows_;
  rows.insert(rows.end(), columns.begin(), columns.end());
  require_memory(working_matrices * sizeof(double) * std::pow(count(rows), 2),
                 "The " + std::to_string(nodes_.size() + added.size()) + " nodes in contact",
                 "Use larger elements on the contact faces, or a plane of symmetry.");
  Matrix larger(count(rows), count(rows));
  larger.topLeftCorner(count(rows_), count(rows_)) = flexibility_;
  larger.rightCols(count(columns)) = response_.flexibility(rows, columns);
  larger.bottomLeftCorner(count(columns), count(rows_)) =
      larger.topRightCorner(count(rows_), count(columns)).transpose();
  flexibility_ = std::move(larger);
  rows_ = std::move(rows);
  motions_ = all_motions_(rows_, Eigen::indexing::all);
  for (const int node : added) is_working_[nodes_.emplace_back(node)] = true;
}

/// Adds the bonded nodes, and those with the smallest gaps if any penetrates or the set is empty.
bool ConeSolver::enlarge_working_set(const ContactStep& step, const Vector& relative) {
  std::vector<int> others = indices_where(is_working_, [](bool is_working) { return !is_working; });
  const auto gap = [&](int node) { return step.is_tied(node) ? -infinity : relative[node]; };
  const double noise = 4 * std::numeric_limits<double>::epsilon() * step.displacement_scale;
  const auto violated = static_cast<int>(std::ranges::count_if(others, [&](int node) { return gap(node) < -noise; }));
  if (others.empty() || (violated == 0 && !nodes_.empty())) return false;
  const auto tied = static_cast<int>(std::ranges::count(others, -infinity, gap));
  const int wanted = tied + std::clamp(static_cast<int>(added_per_violation * (violated - tied)), min_added_nodes,
                                       std::max(max_added_nodes, 2 * count(nodes_)));
  std::ranges::stable_sort(others, {}, gap);
  // Nodes whose gaps are all alike touch together or not at all.
  int end = std::min(wanted, count(others));
  while (end < count(others) && end > tied &&
         gap(others[end]) - gap(others[tied]) <= inexact_fraction * std::abs(gap(others[tied])) + noise)
    ++end;
  others.resize(end);
  std::ranges::sort(others);
  add_nodes(others);
  return true;
}

ConeProblem ConeSolver::problem_of(const ContactStep& step, const Vector& load, const ConeIterate& centre,
                                   double damping, double softness) const {
  const Vector tie = damping * flexibility_.diagonal();
  ConeProblem problem{flexibility_,
                      motions_,
                      {},
                      step.compliance(rows_) + tie,
                      step.free_gap(rows_) - tie.cwiseProduct(centre.force),
                      load,
                      centre.motion};
  int first = 0;
  for (const int node : nodes_) {
    problem.cones.push_back({first, carries_shear_[node] ? 3 : 1, step.friction[node], step.bound[node],
                             step.is_tied(node), step.is_tied(step.tangential_row(node))});
    first += problem.cones.back().size;
  }
  problem.softness = softness * (rows_.empty() ? 1 : (flexibility_.diagonal() + problem.compliance).mean());
  problem.noise = 4 * std::numeric_limits<double>::epsilon() * step.displacement_scale +
                  cone_tolerance * step.force_scale * (rows_.empty() ? 0 : flexibility_.diagonal().mean());
  return problem;
}

ContactOutcome ConeSolver::solve(const ContactStep& step, ContactSolution& solution) {
  const Vector load = resisted_.transpose() * step.load;
  const auto is_accepted = [&](const Vector& unbalanced) {
    return (unbalanced.array().abs() <= step.load_tolerance.array()).all();
  };
  if (const Vector lost = step.load - resisted_ * load; !is_accepted(lost))
    return {ContactOutcome::Kind::no_equilibrium, 0, lost};
  if (nodes_.empty()) enlarge_working_set(step, step.free_gap);
  const auto imbalance_of = [&](const ConeIterate& own) -> Vector { return motions_.transpose() * own.force + load; };
  const auto error_of = [&](const ConeIterate& own) {
    return max_abs(imbalance_of(own)) /
           std::max({max_abs(step.load_size), own.force.lpNorm<1>(), inexact_fraction * step.force_scale, tiny});
  };
  const int iterations_before = newton_.iterations;
  const auto outcome = [&](ContactOutcome::Kind kind, const ConeIterate& own) {
    return ContactOutcome{kind, newton_.iterations - iterations_before, resisted_ * imbalance_of(own)};
  };
  ConeIterate centre{solution.force(rows_), Vector::Zero(load.size())};
  ConeIterate iterate = centre;
  double damping = 0, softness = first_softness, last_error = infinity;
  for (int iteration = 0; iteration < max_proximal_iterations; ++iteration) {
    bool is_exact = false;
    const auto tolerance = [&](const ConeIterate& own) {
      const bool has_stagnated = error_of(own) > last_error / 2 && is_accepted(resisted_ * imbalance_of(own));
      const Vector tie_gaps = damping * flexibility_.diagonal().cwiseProduct(own.force - centre.force);
      const bool is_untied =
          max_abs(tie_gaps) <= tie_tolerance * max_abs(flexibility_.diagonal().cwiseProduct(own.force));
      is_exact = is_untied && (error_of(own) <= balance_tolerance || has_stagnated);
      return is_exact ? cone_tolerance
                      : inexact_fraction * std::clamp(error_of(own), damping > 0 ? inexact_fraction : 0, 1.0) +
                            cone_tolerance;
    };
    if (!newton_.solve(problem_of(step, load, centre, damping, softness), tolerance, iterate)) {
      iterate = centre;
      damping = damping == 0 ? first_damping : damping * damping_factor * damping_factor;
      softness = std::max(softness / softening, 1.0);
      continue;
    }
    ContactSolution found{on_all_nodes(iterate.force), resisted_ * iterate.motion};
    found.elastic = response_.elastic_jumps(found.force);
    found.relative = found.elastic + all_motions_ * iterate.motion + step.free_gap;
    if (enlarge_working_set(step, found.relative)) {
      for (ConeIterate* own : {&centre, &iterate}) own->force = on_all_nodes(own->force)(rows_).eval();
      continue;
    }
    if (is_exact) {
      found.relative(rows_) = newton_.relative;
      found.relative.head(count(is_working_)) = found.relative.head(count(is_working_)).cwiseMax(0);
      force_resolution_ = cone_tolerance / inexact_fraction * std::max(max_abs(found.force), step.force_scale);
      solution = std::move(found);
      return outcome(ContactOutcome::Kind::solved, iterate);
    }
    if (max_abs(iterate.motion) > max_motion_) return outcome(ContactOutcome::Kind::no_equilibrium, iterate);
    last_error = error_of(centre = iterate);
    softness *= last_error <= balance_tolerance ? 1 : (damping == 0 ? softening : damping_factor);
    damping = damping < least_damping ? 0 : damping / damping_factor;
  }
  return outcome(ContactOutcome::Kind::stalled, iterate);
}

}  // namespace sgbem::solid
