#include "solver/bem/compressed_system.h"

#include <atomic>
#include <utility>

#include "solver/base/memory.h"
#include "solver/base/parallel.h"
#include "solver/base/thresholds.h"

namespace sgbem {
namespace {

/// The near-field radius, in cluster radii. Larger needs more explicit matrix rows, smaller more multipole terms.
constexpr double near_radii = 1.4;
/// The number of multipole terms dropped from the a priori bound, as most of a cluster lies well inside its radius.
constexpr int dropped_terms = 8;
/// The memory that a factored cluster of n rows retains at most, in units of n^2 numbers.
constexpr double retained_memory_factor = 1.3;
/// The peak memory while a cluster of n rows is being eliminated, in units of n^2 numbers.
constexpr double working_memory_factor = 10;
/// The maximum number of load cases solved in one batch, which bounds the working memory.
constexpr Eigen::Index max_batch_size = 128;
/// If a solve lists less than this fraction of all rows, it visits too few subtrees to occupy the threads, and the
/// batches of load cases run in parallel instead.
constexpr double sparse_solve_fraction = 0.05;

}  // namespace

class CompressedSystem::Builder {
 public:
  Builder(CompressedSystem& system, const MixedMatrix& matrix, const std::vector<bool>& known, double tolerance)
      : system_(system),
        tree_(system.tree_),
        matrix_(matrix),
        known_(known),
        tolerance_(tolerance),
        active_(tree_.size()) {
    for (int c = 0; c < tree_.size(); ++c) {
      if (tree_[c].is_leaf()) active_[c].rows = system.rows_of(c);
    }
  }

  /// Eliminates all clusters on one level of the tree. Returns false if any of them is singular.
  bool eliminate_level(int level) {
    const int first = tree_.first_on(level);
    const int end = tree_.first_on(level + 1);
    double squares = 0;
    double largest = 0;
    for (int c = first; c < end; ++c) {
      std::vector<int>& rows = active_[c].rows;
      for (int k = 0; k < 2 && !tree_[c].is_leaf(); ++k) {
        const std::vector<int>& skeleton = active_[tree_[c].child + k].skeleton;
        rows.insert(rows.end(), skeleton.begin(), skeleton.end());
      }
      squares += std::pow(count(rows), 2);
      largest = std::max(largest, std::pow(count(rows), 2));
    }
    require_memory(sizeof(double) * (retained_memory_factor * squares + working_memory_factor * largest),
                   "its compressed matrices", "Use fewer elements, or fewer holes.");
    std::atomic<bool> nonsingular = true;
    parallel_for(first, end, [&](int c) {
      if (!eliminate(c)) nonsingular = false;
    });
    return nonsingular;
  }

 private:
  struct ActiveBlock {
    std::vector<int> rows;  ///< the rows not yet eliminated: all rows of a leaf, or those that the children retain
    std::vector<int> skeleton;
    Matrix block;  ///< the Schur complement on the rows that the cluster retains
  };

  /// Returns a submatrix. The indices are sorted first, because assembly is fastest if each node's rows are adjacent.
  Matrix entries(const std::vector<int>& rows, const std::vector<int>& columns) const {
    const std::vector<int> row_order = sorting_order(rows);
    const std::vector<int> column_order = sorting_order(columns);
    Matrix sorted(rows.size(), columns.size());
    matrix_.fill(picked(rows, row_order), picked(columns, column_order), sorted);
    Matrix result(rows.size(), columns.size());
    result(row_order, column_order) = sorted;
    return result;
  }

  static std::vector<int> sorting_order(const std::vector<int>& rows) {
    std::vector<int> order = index_range(count(rows));
    std::sort(order.begin(), order.end(), [&](int a, int b) { return rows[a] < rows[b]; });
    return order;
  }

  static std::vector<int> picked(const std::vector<int>& rows, std::vector<int> positions) {
    for (int& position : positions) position = rows[position];
    return positions;
  }

  Matrix diagonal_block(int c) {
    if (tree_[c].is_leaf()) return entries(active_[c].rows, active_[c].rows);
    ActiveBlock& first = active_[tree_[c].child];
    ActiveBlock& second = active_[tree_[c].child + 1];
    const Matrix coupling = entries(first.skeleton, second.skeleton);
    Matrix block(coupling.rows() + coupling.cols(), coupling.rows() + coupling.cols());
    block.topLeftCorner(coupling.rows(), coupling.rows()) = std::exchange(first.block, {});
    block.bottomRightCorner(coupling.cols(), coupling.cols()) = std::exchange(second.block, {});
    block.topRightCorner(coupling.rows(), coupling.cols()) = coupling;
    block.bottomLeftCorner(coupling.cols(), coupling.rows()) = coupling.transpose();
    return block;
  }

  bool eliminate(int c) {
    ActiveBlock& active = active_[c];
    std::array<std::vector<int>, 2> kinds;
    for (const int k : sorting_order(active.rows)) kinds[known_[active.rows[k]] ? 1 : 0].push_back(k);
    std::array skeletons = find_skeletons(c, kinds);
    active.block = diagonal_block(c);
    ClusterElimination& elimination = system_.eliminations_[c];
    if (!elimination.factor(kinds, std::move(skeletons), active.block)) return false;
    active.skeleton = picked(active.rows, elimination.skeleton());
    return true;
  }

  std::array<Skeleton, 2> find_skeletons(int c, const std::array<std::vector<int>, 2>& kinds) const {
    const Vec2 centre = lerp(tree_[c].box.low, tree_[c].box.high, 0.5);
    double reach = 0;
    for (const int row : active_[c].rows) reach = std::max(reach, near_radii * matrix_.max_distance(row, centre));
    std::vector<int> near;
    const bool has_far = collect_near_rows(0, c, centre, reach, near);
    std::sort(near.begin(), near.end());
    const int terms = has_far ? static_cast<int>(std::log(tolerance_) / -std::log(near_radii)) - dropped_terms : 0;
    const auto of_kind = [&](int kind) {
      const std::vector<int> own = picked(active_[c].rows, kinds[kind]);
      Matrix interactions(count(own), count(near) + 4 * terms);
      matrix_.fill(own, near, interactions.leftCols(count(near)));
      if (has_far) interactions.rightCols(4 * terms) = matrix_.far_fields(own, centre, reach, terms).transpose();
      return Skeleton(interactions, tolerance_);
    };
    return {of_kind(0), of_kind(1)};
  }

  /// Appends to `near` the uneliminated rows in the subtree `other` that are within `reach` of `centre` and outside
  /// `cluster`. Returns whether the subtree also has rows beyond that distance.
  bool collect_near_rows(int other, int cluster, Vec2 centre, double reach, std::vector<int>& near) const {
    const ClusterTree::Cluster& candidate = tree_[other];
    if (other == cluster) return false;
    if (candidate.box.distance(centre) > reach) return true;
    if (!candidate.is_leaf() && candidate.depth < tree_[cluster].depth) {
      const bool in_first = collect_near_rows(candidate.child, cluster, centre, reach, near);
      return collect_near_rows(candidate.child + 1, cluster, centre, reach, near) || in_first;
    }
    const std::vector<int>& rows = active_[other].rows;
    const size_t before = near.size();
    std::copy_if(rows.begin(), rows.end(), std::back_inserter(near),
                 [&](int row) { return matrix_.min_distance(row, centre) <= reach; });
    return near.size() - before < rows.size();
  }

  CompressedSystem& system_;
  const ClusterTree& tree_;
  const MixedMatrix& matrix_;
  const std::vector<bool>& known_;
  double tolerance_;
  std::vector<ActiveBlock> active_;
};

CompressedSystem::CompressedSystem(const MixedMatrix& matrix, const std::vector<bool>& known, double tolerance,
                                   const ProgressCallback& report)
    : tree_(matrix.boxes(), thresholds().leaf), eliminations_(tree_.size()) {
  Builder builder(*this, matrix, known, tolerance);
  for (int done = 0; done < tree_.levels() && is_nonsingular_; ++done) {
    report(static_cast<double>(done) / tree_.levels());
    is_nonsingular_ = builder.eliminate_level(tree_.levels() - 1 - done);
  }
}

std::vector<int> CompressedSystem::rows_of(int leaf) const {
  std::vector<int> rows;
  for (const int item : tree_.items(leaf)) {
    for (int k = 0; k < MixedMatrix::width; ++k) rows.push_back(MixedMatrix::width * item + k);
  }
  return rows;
}

/// Solves one batch by an upward and a downward pass. `positions[i]` is the row of `values` for matrix row i, or -1.
void CompressedSystem::sweep(const std::vector<int>& positions, MatrixView values) const {
  const Eigen::Index cases = values.cols();
  std::vector<char> listed(tree_.size());
  std::vector<ClusterElimination::SolveState> memories(tree_.size());
  std::vector<Matrix> passed(tree_.size());  // each cluster's values in its retained rows; empty if all are zero
  const auto for_listed = [&](int leaf, const auto& visit) {
    const std::vector<int> rows = rows_of(leaf);
    for (int i = 0; i < count(rows); ++i) {
      if (positions[rows[i]] >= 0) visit(i, values.row(positions[rows[i]]));
    }
  };
  const auto part_of = [&](Matrix& rows, int child, int k) {
    return rows.middleRows(k * eliminations_[child].kept(), eliminations_[child + k].kept());
  };
  tree_.upward([&](int c) {
    const int child = tree_[c].child;
    if (child < 0) for_listed(c, [&](int, const auto&) { listed[c] = 1; });
    if (child >= 0) listed[c] = std::max(listed[child], listed[child + 1]);
    if (listed[c] == 0) return;
    Matrix given = Matrix::Zero(eliminations_[c].size(), cases);
    if (child < 0) for_listed(c, [&](int i, const auto& row) { given.row(i) = row; });
    for (int k = 0; k < 2 && child >= 0; ++k) {
      if (passed[child + k].size() > 0) part_of(given, child, k) = std::exchange(passed[child + k], {});
    }
    if (!given.isZero(0)) passed[c] = eliminations_[c].reduce(given, memories[c]);
  });
  passed[0].resize(0, cases);
  tree_.downward([&](int c) {
    if (listed[c] == 0) return;
    Matrix found = eliminations_[c].expand(std::exchange(passed[c], {}), memories[c]);
    const int child = tree_[c].child;
    if (child < 0) for_listed(c, [&](int i, auto row) { row = found.row(i); });
    for (int k = 0; k < 2 && child >= 0; ++k) passed[child + k] = part_of(found, child, k);
  });
}

void CompressedSystem::solve(const std::vector<int>& rows, MatrixView values) const {
  std::vector<int> positions(static_cast<size_t>(MixedMatrix::width) * tree_[0].size, -1);
  for (int k = 0; k < count(rows); ++k) positions[rows[k]] = k;
  const int batches = static_cast<int>((values.cols() + max_batch_size - 1) / max_batch_size);
  const auto solve_batch = [&](int batch) {
    const Eigen::Index first = batch * values.cols() / batches;
    sweep(positions, values.middleCols(first, (batch + 1) * values.cols() / batches - first));
  };
  parallel_for(0, batches, solve_batch, count(rows) < sparse_solve_fraction * count(positions));
}

}  // namespace sgbem
