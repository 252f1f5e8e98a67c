#include "solver/bem/mixed_matrix.h"

#include <span>

#include "solver/bem/multipoles.h"
#include "solver/geometry/outline/polygon.h"

namespace sgbem {
namespace {

/// The number of columns computed at a time, small enough for their kernel means to stay in the cache.
constexpr int strip_width = 64;

}  // namespace

/// A list of row or column indices, with the elements that support their shape functions.
struct MixedMatrix::IndexSet {
  /// A run [first, end) of the list that holds components of one element force or one nodal displacement.
  struct Group {
    int first = 0;
    int end = 0;
    int item = 0;
    bool is_force = false;
    int after = 0;   ///< the index in `elements` of the force's element, or of the one that starts at the node
    int before = 0;  ///< the index of the element that ends at the displaced node; equal to `after` for a force
  };

  IndexSet(const MixedMatrix& matrix, std::span<const int> rows) {
    const std::vector<int>& previous = matrix.kernels_.previous;
    for (int i = 0; i < count(rows); ++i) {
      directions.emplace_back(matrix.direction(rows[i]).x, matrix.direction(rows[i]).y);
      if (i == 0 || rows[i] / 2 != rows[i - 1] / 2) groups.push_back({i, i, rows[i] / width, is_force(rows[i])});
      ++groups.back().end;
    }
    for (const Group& group : groups)
      elements.insert(elements.end(), {group.item, group.is_force ? group.item : previous[group.item]});
    std::sort(elements.begin(), elements.end());
    elements.erase(std::unique(elements.begin(), elements.end()), elements.end());
    const auto position = [&](int e) -> int { return std::ranges::lower_bound(elements, e) - elements.begin(); };
    for (Group& group : groups) {
      group.after = position(group.item);
      group.before = group.is_force ? group.after : position(previous[group.item]);
    }
  }

  std::vector<Eigen::Vector2d> directions;
  std::vector<Group> groups;
  std::vector<int> elements;
};

MixedMatrix::MixedMatrix(const Shape& shape, const Material& material, std::vector<Vec2> axes)
    : material_{.shear_modulus = 1, .poisson = material.poisson},
      kernels_(with_open_slits(shape), material_),
      next_(shape.next),
      axes_(std::move(axes)) {}

Vec2 MixedMatrix::direction(int row) const {
  const Vec2 axis = is_force(row) ? Vec2{1, 0} : axes_[row / width];
  return row % 2 == 0 ? axis : left(axis);
}

Vec2 MixedMatrix::point(int node) const {
  const Complex start = kernels_.segments[node].centre - kernels_.segments[node].half;
  return {start.real(), start.imag()};
}

void MixedMatrix::fill(const std::vector<int>& rows, const std::vector<int>& columns, MatrixView entries) const {
  using Means = PlaneKernels::Means;
  if (rows.empty()) return;
  const IndexSet row_set(*this, rows);
  std::vector<Means> means;
  for (int first = 0; first < count(columns); first += strip_width) {
    const IndexSet column_set(*this, std::span(columns).subspan(first, std::min(strip_width, count(columns) - first)));
    means.clear();
    for (const int f : column_set.elements) {
      for (const int e : row_set.elements) means.push_back(kernels_.means(e, f));
    }
    const auto at = [&](int e, int f) -> const Means& { return means[e + row_set.elements.size() * f]; };
    const auto block = [&](const IndexSet::Group& a, const IndexSet::Group& b) -> PlaneKernels::Block {
      const Means& own = at(a.after, b.after);
      if (a.is_force && b.is_force) return kernels_.single_layer(own);
      if (a.is_force) return -kernels_.double_layer(a.item, b.item, own, at(a.after, b.before));
      const Means reversal(0, pi, 0, 0);
      if (b.is_force)
        return -kernels_.double_layer(b.item, a.item, own + reversal, at(a.before, b.after) + reversal).transpose();
      return -kernels_.hypersingular(own - at(a.before, b.after) - at(a.after, b.before) + at(a.before, b.before));
    };
    for (const IndexSet::Group& b : column_set.groups) {
      for (const IndexSet::Group& a : row_set.groups) {
        const PlaneKernels::Block values = block(a, b);
        for (int j = b.first; j < b.end; ++j) {
          const Eigen::Vector2d column = values * column_set.directions[j];
          for (int i = a.first; i < a.end; ++i) entries(i, first + j) = row_set.directions[i].dot(column);
        }
      }
    }
  }
}

Matrix MixedMatrix::far_fields(const std::vector<int>& columns, Vec2 centre, double radius, int terms) const {
  const IndexSet set(*this, columns);
  std::vector<MultipoleMoments> moments;
  moments.reserve(set.elements.size());
  for (const int e : set.elements)
    moments.emplace_back(to_complex((point(e) - centre) / radius), to_complex((point(next_[e]) - centre) / radius),
                         terms);
  Matrix result(4 * terms, columns.size());
  Multipoles sum(terms, 2);
  for (const IndexSet::Group& group : set.groups) {
    for (int j = group.first; j < group.end; ++j) {
      const Complex unit = to_complex(direction(columns[j]));
      sum.setZero();
      moments[group.after].add({material_, group.is_force ? unit : 0, group.is_force ? 0 : -unit}, sum);
      if (!group.is_force) moments[group.before].add(SourceStrengths(material_, 0, unit), sum);
      result.col(j) << sum.col(0).real(), sum.col(0).imag(), sum.col(1).real(), sum.col(1).imag();
    }
  }
  return result;
}

std::vector<Box> MixedMatrix::boxes() const {
  std::vector<Box> all(next_.size());
  for (int i = 0; i < count(all); ++i) {
    for (const int node : {kernels_.previous[i], i, next_[i]}) all[i].add(point(node));
  }
  return all;
}

double MixedMatrix::min_distance(int row, Vec2 point) const {
  const int item = row / width;
  const auto distance = [&](int e) { return distance_to_segment(point, this->point(e), this->point(next_[e])); };
  return is_force(row) ? distance(item) : std::min(distance(item), distance(kernels_.previous[item]));
}

double MixedMatrix::max_distance(int row, Vec2 point) const {
  const int item = row / width;
  const auto distance = [&](int node) { return norm(this->point(node) - point); };
  return std::max({distance(item), distance(next_[item]), is_force(row) ? 0 : distance(kernels_.previous[item])});
}

}  // namespace sgbem
