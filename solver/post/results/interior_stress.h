#pragma once

#include <optional>

#include "solver/bem/interior/interior.h"
#include "solver/geometry/outline/deformed_curves.h"
#include "solver/post/results/stress_tensors.h"

namespace sgbem {

/// The stress anywhere in the elastic bodies of a solution, in their own axes. Positions are those of the drawing. A
/// body is factored when it is first asked for.
class InteriorStress {
 public:
  /// The stress in one body in one step. It refers to the `InteriorStress` and the `StepStress` that it was made from.
  class Field {
   public:
    /// Returns nothing for a position outside the body.
    std::vector<std::optional<Stress>> at(const std::vector<Vec2>& positions) const;
    /// Returns points that cover the body, about three elements apart near the boundary, and the stress at each.
    std::pair<const std::vector<Vec2>&, std::vector<Stress>> on_grid() const { return {grid_, inner_(nullptr)}; }
    /// Returns the closest point of the boundary.
    DeformedCurves::Nearest nearest(Vec2 position) const { return owner_.nearest(body_, position); }

   private:
    friend class InteriorStress;
    Field(const InteriorStress& owner, int body, const StepStress& step, const std::vector<Vec2>& grid,
          Interior::StressField inner)
        : owner_(owner), body_(body), step_(step), grid_(grid), inner_(std::move(inner)) {}

    const InteriorStress& owner_;
    int body_;
    const StepStress& step_;
    const std::vector<Vec2>& grid_;
    Interior::StressField inner_;
  };

  explicit InteriorStress(const SolutionHistory& solution) : model_(solution.model), mesh_(model_.mesh) {}

  Field in(int body, const StepStress& step);
  /// Whether a position lies in an elastic body or on its boundary.
  bool contains(int body, Vec2 position);

 private:
  struct Stencil;

  void prepare_curves();
  DeformedCurves::Nearest nearest(int body, Vec2 position) const;
  bool is_inside(Vec2 position, const DeformedCurves::Nearest& foot) const;
  double clearance(int body, Vec2 position) const;
  Stress on_boundary(const StepStress& step, const DeformedCurves::Nearest& foot) const;
  std::optional<Stencil> stencil_at(int body, const StepStress& step, Vec2 position) const;

  const Model& model_;
  const Mesh& mesh_;
  std::optional<DeformedCurves> curves_;
  std::map<int, std::pair<std::vector<Vec2>, Interior>> bodies_;  ///< by body: its grid, and its factors
};

}  // namespace sgbem
