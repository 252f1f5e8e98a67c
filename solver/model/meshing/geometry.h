#pragma once

#include <map>
#include <optional>
#include <vector>

#include "solver/geometry/box_tree.h"
#include "solver/geometry/outline/spans.h"

namespace sgbem {

/// A place on the geometry: the length along a track from its start.
struct CurvePoint {
  int track = 0;
  double s = 0;
};

/// The curves of a model, from which meshes are made. The given points only describe them.
class Geometry {
 public:
  /// One loop or open line. Along a loop, lengths may run on past its end.
  struct Track {
    int body = 0;
    int first = 0;  ///< its range of the curves' pieces
    int pieces = 0;
    bool closed = false;
    std::vector<double> starts;  ///< of the pieces, and then the whole length
    std::vector<double> breaks;  ///< where any mesh has a node: corners, and the ends of tags, lines and circles

    double length() const { return starts.back(); }
    double wrapped(double s) const {
      return closed ? s - length() * std::floor(s / length()) : std::clamp(s, 0.0, length());
    }
  };

  /// A piece of the curves, and a local coordinate on it.
  struct Spot {
    int piece = 0;
    double xi = 0;
  };

  /// One element for a stretch of a track.
  struct Fit {
    std::array<double, 2> tilts{};
    double miss = 0;   ///< how far the given points between its ends lie from it
    double twist = 0;  ///< how far their direction differs from its own, in radians
    double slope = 0;  ///< the steepest of the bumps that it skips, beyond what rounding explains
  };

  /// The edges of one body that show one tag.
  struct Side {
    int body = 0;
    int tag = 0;

    static Side of(const Mesh::Element& element) { return {element.body, element.tag}; }
    auto operator<=>(const Side&) const = default;
  };

  struct Nearest {
    CurvePoint station;
    double gap = 0;  ///< negative behind the edge
  };

  /// Each element of `curves` is one piece.
  explicit Geometry(Mesh curves);

  const Mesh& curves() const { return curves_; }
  const std::vector<Track>& tracks() const { return tracks_; }
  double body_size(int body) const { return sizes_[body]; }

  /// At a given point, it is the start of the piece that follows.
  Spot spot(CurvePoint station) const;
  Vec2 place(CurvePoint station) const;
  Vec2 normal(CurvePoint station) const;
  double curvature(CurvePoint station) const { return curves_.elements[spot(station).piece].curvature; }
  Side side(CurvePoint station) const;
  Fit fit(int track, double from, double to) const;

  /// The nearest point of a side that does not face the same way as `normal`, if there is one within `reach`.
  std::optional<Nearest> nearest(Vec2 place, Vec2 normal, Side side, double reach) const;

 private:
  struct Index {
    std::vector<int> pieces;
    BoxTree tree;
  };

  void add_track(int first);
  void find_breaks(Track& track) const;
  const Index& index_of(Side side) const;

  Mesh curves_;
  std::vector<Track> tracks_;
  std::vector<double> sizes_;
  mutable std::map<Side, Index> indices_;
};

}  // namespace sgbem
