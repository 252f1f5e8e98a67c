#pragma once

#include <functional>

#include "solver/geometry/box_tree.h"
#include "solver/geometry/outline/mesh.h"

namespace sgbem {

/// Edges face each other if the cosine between their normals is below minus this: up to 78 degrees from opposite. Sides
/// at a right angle must stay out, and a roller's flank must stay in as far as it can close.
constexpr double least_facing = 0.21;

/// Some elements, among which others look for what they face. Many are sorted by their normals and their places, so
/// that a search need not try them all.
class Candidates {
 public:
  /// It keeps a reference to the elements.
  Candidates(const Mesh& mesh, const std::vector<int>& elements);

  /// The nearest to a place, among those whose normal opposes `normal` unless that is zero. -1 if there is none.
  int nearest(Vec2 place, Vec2 normal = {}, double least_cosine = least_facing) const;

  /// Visits at least those that face so and lie within `reach`, which `visit` may lower.
  void search(Vec2 place, Vec2 normal, double least_cosine, const double& reach,
              const std::function<void(int element)>& visit) const;

  /// At least those that reach left of a line through the first place, and right of one through the second.
  std::vector<int> between(const std::array<Vec2, 2>& places, const std::array<Vec2, 2>& directions) const;

 private:
  /// The elements whose normals point about one way.
  struct Sector {
    Vec2 direction;
    std::vector<int> members;  ///< their places in the list
    BoxTree tree;
  };

  int nearest_of(const std::vector<int>& elements, Vec2 place, Vec2 normal, double least_cosine) const;
  std::vector<int> in_order(std::vector<int> members) const;

  const Mesh& mesh_;
  const std::vector<int>& elements_;
  std::vector<Sector> sectors_;  ///< none for a few elements
};

}  // namespace sgbem
