#pragma once

#include <cstdint>
#include <string>

#include "solver/input/cad/stroke.h"

namespace sgbem {

/// The parts that some loose strokes enclose.
struct Parts {
  /// Points along one stroke. In an outline the next run starts where this one ends, and the last point is left to it.
  struct Run {
    int stroke = 0;
    std::vector<Vec2> points;
    std::int8_t corner = 0;         ///< at its start, as in `Drawing::corners`. Its other points are smooth.
    std::vector<int> other_layers;  ///< on which the same line was drawn again
  };

  /// Its loops have the material on their left, and the outer one is first.
  struct Part {
    std::vector<std::vector<Run>> loops;
  };

  /// A part whose outlines cross each other.
  struct Tangle {
    std::string fault;
    std::vector<Run> runs;
  };

  std::vector<Part> parts;  ///< by their lowest points, from the bottom up and then from the left
  std::vector<Run> strays;  ///< what borders no part
  std::vector<Tangle> tangles;
  std::vector<Vec2> loose_ends;
  std::vector<Vec2> idle_fills;
  int closed_gaps = 0;
  double widest_gap = 0;
};

/// See `join_strokes` for the gap, and `find_regions` for the fills.
Parts find_parts(const std::vector<Stroke>& strokes, double gap, const std::vector<Vec2>& fills);

}  // namespace sgbem
