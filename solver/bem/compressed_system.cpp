#include "solver/bem/compressed_system.h"

#include <atomic>
#include <utility>

#include "solver/base/memory.h"
#include "solver/base/parallel.h"
#include "solver/base/thresholds.h"

namespace sgbem {
namespace {

/// Rows are near within this many radii of a cluster. More would take more of them, and less a longer series.
constexpr double near_radii = 1.4;

/// The powers of the series are small inside a cluster, which spares this many of its terms.
constexpr int spared_terms = 8;

/// A cluster takes up to this many squares of its rows, and one that is being worked on takes the second number.
constexpr double kept_squares = 1.3;
constexpr double working_squares = 10;

/// More cases than this go in turns, to bound the room that they take.
constexpr Eigen::Index most_cases = 128;

/// Under this fraction of the rows, a sweep has too few branches for the threads. They share the turns instead.
constexpr double few_rows = 0.05;

}  // namespace

class CompressedSystem::Builder {
 public:
  Builder(CompressedSystem& system, const MixedMatrix& matrix, const std::vector<bool>& known, double tolerance)
      : system_(system),
        tree_(system.tree_),
        matrix_(matrix),
        known_(known),
        tolerance_(tolerance),
        parts_(tree_.size()) {
    for (int c = 0; c < tree_.size(); ++c) {
      if (tree_[c].is_leaf()) parts_[c].rows = system.rows_of(c);
    }
  }

  /// False if a cluster is singular.
  bool eliminate_level(int level) {
    const int first = tree_.first_on(level);
    const int end = tree_.first_on(level + 1);
    double squares = 0;
    double largest = 0;
    for (int c = first; c < end; ++c) {
      std::vector<int>& rows = parts_[c].rows;
      for (int k = 0; k < 2 && !tree_[c].is_leaf(); ++k) {
        const std::vector<int>& skeleton = parts_[tree_[c].child + k].skeleton;
        rows.insert(rows.end(), skeleton.begin(), skeleton.end());
      }
      squares += std::pow(count(rows), 2);
      largest = std::max(largest, std::pow(count(rows), 2));
    }
    require_memory(sizeof(double) * (kept_squares * squares + working_squares * largest), "its compressed matrices",
                   "Use fewer elements, or fewer holes.");
    std::atomic<bool> regular = true;
    in_parallel(first, end, [&](int c) {
      if (!eliminate(c)) regular = false;
    });
    return regular;
  }

 private:
  struct Part {
    std::vector<int> rows;  ///< a leaf's own, or its children's skeletons
    std::vector<int> skeleton;
    Matrix block;  ///< the skeleton's, once the other rows are eliminated
  };

  /// Entries come fastest if the rows of each item follow each other.
  Matrix entries(const std::vector<int>& rows, const std::vector<int>& columns) const {
    const std::vector<int> down = rising(rows);
    const std::vector<int> across = rising(columns);
    Matrix sorted(rows.size(), columns.size());
    matrix_.fill(picked(rows, down), picked(columns, across), sorted);
    Matrix result(rows.size(), columns.size());
    result(down, across) = sorted;
    return result;
  }

  static std::vector<int> rising(const std::vector<int>& rows) {
    std::vector<int> order(rows.size());
    std::iota(order.begin(), order.end(), 0);
    std::sort(order.begin(), order.end(), [&](int a, int b) { return rows[a] < rows[b]; });
    return order;
  }

  static std::vector<int> picked(const std::vector<int>& rows, std::vector<int> places) {
    for (int& place : places) place = rows[place];
    return places;
  }

  Matrix diagonal_block(int c) {
    if (tree_[c].is_leaf()) return entries(parts_[c].rows, parts_[c].rows);
    Part& first = parts_[tree_[c].child];
    Part& second = parts_[tree_[c].child + 1];
    const Matrix coupling = entries(first.skeleton, second.skeleton);
    Matrix block(coupling.rows() + coupling.cols(), coupling.rows() + coupling.cols());
    block.topLeftCorner(coupling.rows(), coupling.rows()) = std::exchange(first.block, {});
    block.bottomRightCorner(coupling.cols(), coupling.cols()) = std::exchange(second.block, {});
    block.topRightCorner(coupling.rows(), coupling.cols()) = coupling;
    block.bottomLeftCorner(coupling.cols(), coupling.rows()) = coupling.transpose();
    return block;
  }

  bool eliminate(int c) {
    Part& part = parts_[c];
    std::array<std::vector<int>, 2> kinds;
    for (const int k : rising(part.rows)) kinds[known_[part.rows[k]] ? 1 : 0].push_back(k);
    std::array skeletons = find_skeletons(c, kinds);
    part.block = diagonal_block(c);
    Elimination& elimination = system_.eliminations_[c];
    if (!elimination.factor(kinds, std::move(skeletons), part.block)) return false;
    part.skeleton = picked(part.rows, elimination.skeleton());
    return true;
  }

  std::array<Skeleton, 2> find_skeletons(int c, const std::array<std::vector<int>, 2>& kinds) const {
    const Vec2 centre = lerp(tree_[c].box.low, tree_[c].box.high, 0.5);
    double reach = 0;
    for (const int row : parts_[c].rows) reach = std::max(reach, near_radii * matrix_.furthest(row, centre));
    std::vector<int> near;
    const bool has_far = collect(0, c, centre, reach, near);
    std::sort(near.begin(), near.end());
    const int terms = has_far ? static_cast<int>(std::log(tolerance_) / -std::log(near_radii)) - spared_terms : 0;
    const auto of_kind = [&](int kind) {
      const std::vector<int> own = picked(parts_[c].rows, kinds[kind]);
      Matrix seen(count(own), count(near) + 4 * terms);
      matrix_.fill(own, near, seen.leftCols(count(near)));
      if (has_far) seen.rightCols(4 * terms) = matrix_.far_fields(own, centre, reach, terms).transpose();
      return Skeleton(seen, tolerance_);
    };
    return {of_kind(0), of_kind(1)};
  }

  /// Adds the rows under `other` that are within reach and not those of `cluster`. Returns whether any lie further.
  bool collect(int other, int cluster, Vec2 centre, double reach, std::vector<int>& near) const {
    const ClusterTree::Cluster& there = tree_[other];
    if (other == cluster) return false;
    if (there.box.distance(centre) > reach) return true;
    if (!there.is_leaf() && there.depth < tree_[cluster].depth) {
      const bool in_first = collect(there.child, cluster, centre, reach, near);
      return collect(there.child + 1, cluster, centre, reach, near) || in_first;
    }
    const std::vector<int>& rows = parts_[other].rows;
    const size_t before = near.size();
    std::copy_if(rows.begin(), rows.end(), std::back_inserter(near),
                 [&](int row) { return matrix_.nearest(row, centre) <= reach; });
    return near.size() - before < rows.size();
  }

  CompressedSystem& system_;
  const ClusterTree& tree_;
  const MixedMatrix& matrix_;
  const std::vector<bool>& known_;
  double tolerance_;
  std::vector<Part> parts_;
};

CompressedSystem::CompressedSystem(const MixedMatrix& matrix, const std::vector<bool>& known, double tolerance,
                                   const Reporter& report)
    : tree_(matrix.boxes(), thresholds().leaf), eliminations_(tree_.size()) {
  Builder builder(*this, matrix, known, tolerance);
  for (int done = 0; done < tree_.levels() && is_regular_; ++done) {
    report(static_cast<double>(done) / tree_.levels());
    is_regular_ = builder.eliminate_level(tree_.levels() - 1 - done);
  }
}

std::vector<int> CompressedSystem::rows_of(int leaf) const {
  std::vector<int> rows;
  for (const int item : tree_.items(leaf)) {
    for (int k = 0; k < MixedMatrix::width; ++k) rows.push_back(MixedMatrix::width * item + k);
  }
  return rows;
}

/// `places` tells for each row of the matrix where it is in `values`, or has -1.
void CompressedSystem::sweep(const std::vector<int>& places, MatrixView values) const {
  const Eigen::Index cases = values.cols();
  std::vector<char> listed(tree_.size());
  std::vector<Elimination::Memory> memories(tree_.size());
  std::vector<Matrix> passed(tree_.size());  // in the skeleton's rows; empty for zeros
  const auto for_listed = [&](int leaf, const auto& visit) {
    const std::vector<int> rows = rows_of(leaf);
    for (int i = 0; i < count(rows); ++i) {
      if (places[rows[i]] >= 0) visit(i, values.row(places[rows[i]]));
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
  std::vector<int> places(static_cast<size_t>(MixedMatrix::width) * tree_[0].size, -1);
  for (int k = 0; k < count(rows); ++k) places[rows[k]] = k;
  const int turns = static_cast<int>((values.cols() + most_cases - 1) / most_cases);
  const auto take_turn = [&](int turn) {
    const Eigen::Index first = turn * values.cols() / turns;
    sweep(places, values.middleCols(first, (turn + 1) * values.cols() / turns - first));
  };
  in_parallel(0, turns, take_turn, count(rows) < few_rows * count(places));
}

}  // namespace sgbem
