#pragma once

#include "solver/analysis/large_sliding/corotational_frames.h"
#include "solver/geometry/outline/thickness.h"

namespace sgbem {

/// Smooths a displacement along the outlines: each node takes the least-squares rigid motion over a window of about 2%
/// of its loop. This keeps bending but removes the indentation under a contact, whose slope is singular at a corner.
class DisplacementSmoother {
 public:
  DisplacementSmoother(const Model& model, const Supports& supports);
  /// Returns the fitted rigid motion of each node, centred on that node.
  std::vector<Motion> operator()(const Vector& displacement) const;

 private:
  /// A point on a closed outline. `laps` counts the complete circuits by which its arc length lies outside one lap.
  struct LoopPoint {
    int element = 0;  ///< the index along the loop
    double xi = 0;
    int laps = 0;
  };

  /// A vertex of a loop. An outline that ends on an axis is closed by its mirror image.
  struct Vertex {
    int node = 0;
    bool mirrored = false;
  };

  struct Loop {
    std::vector<Vertex> vertices;                   ///< the first vertex is repeated at the end
    std::vector<double> arc_lengths;                ///< the arc length at each vertex
    std::vector<std::array<LoopPoint, 2>> windows;  ///< per unmirrored vertex: the ends of its averaging interval
  };

  /// A corner on a roller support, which the smoothing must not move off its line of symmetry. The correction for
  /// that fades out over one window on each side.
  struct Pin {
    int corner = 0;
    Vec2 direction;
    std::vector<std::pair<int, double>> weights;  ///< by node
  };

  Vec2 position_of(Vertex vertex) const;
  void add_pin(int corner, Vec2 direction, double reach);

  const Mesh& mesh_;
  std::vector<Loop> loops_;
  std::vector<Pin> pins_;
};

/// A copy of the model in the current configuration, on which the edges are paired. Element lengths and curvatures keep
/// their reference values, since strains are small.
class DeformedModel {
 public:
  DeformedModel(const Model& reference, const Supports& supports)
      : reference_(reference.mesh), smoother_(reference, supports), deformed_(reference) {}

  /// Moves the mesh by each body's rigid frame motion plus its smoothed displacement.
  void move(const Pose& pose);
  /// Returns, per node, the surface slope of the local indentation: `displacement` minus its smoothed part.
  std::vector<double> indentation_slopes(const Vector& displacement) const;

  const Model& model() const { return deformed_; }
  const Mesh& mesh() const { return deformed_.mesh; }
  /// Strains are small, so the bodies keep the thicknesses of the drawing.
  ThicknessCache& depths() const { return depths_; }

 private:
  const Mesh& reference_;
  DisplacementSmoother smoother_;
  Model deformed_;
  mutable ThicknessCache depths_{reference_};
};

}  // namespace sgbem
