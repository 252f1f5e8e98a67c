#pragma once

#include <array>
#include <string>

#include "solver/solve.h"

namespace sgbem::test {

/// Draws one loop or open line, edge by edge. Along an edge, element sizes vary geometrically from `first` to `last`;
/// they are uniform if `last` is 0.
class Pen {
 public:
  Pen(Drawing& drawing, Vec2 start, std::optional<int> body = {})
      : drawing_(drawing), start_(start), here_(start), body_(body) {}

  Pen& line(Vec2 to, const std::string& tag, double first, double last = 0);
  /// Draws an arc around `centre`, anticlockwise if the angle, in radians, is positive.
  Pen& arc(Vec2 centre, double angle, const std::string& tag, double first, double last = 0);
  void close(const std::string& tag, double first, double last = 0) { line(start_, tag, first, last); }
  Vec2 here() const { return here_; }

 private:
  Drawing& drawing_;
  Vec2 start_;
  Vec2 here_;
  std::optional<int> body_;
};

/// Adds a rectangle. The tags are those of its bottom, right, top and left edges.
void add_rectangle(Drawing& drawing, Vec2 low, Vec2 high, const std::array<std::string, 4>& tags, double size,
                   std::optional<int> body = {});

void add_circle(Drawing& drawing, Vec2 centre, double radius, const std::string& tag, int elements,
                std::optional<int> body = {});

/// Returns the point rotated anticlockwise about the origin.
Vec2 rotated(Vec2 point, double angle);

/// Returns the diagonal of a body's bounding box.
double body_diagonal(const Mesh& mesh, int body);

/// The complete input of the solver.
struct Case {
  Drawing drawing;
  Setup setup;

  Solution solve() const { return Solver().solve(drawing, setup); }
};

/// Returns a block [2, 8] x [0, 3] with the tags "foot" and "top", in contact with a fixed base [0, 10] x [-4, 0] with
/// the tags "seat" and "ground". There are no loads. The arguments are element sizes.
Case block_on_base(double block_size, double base_size);

/// Returns `block_on_base` with a stiffer block, which is pressed and then sheared cyclically into partial slip.
Case sheared_block();

/// Solves the model, and returns the message of its exception or early failure, or an empty string if it succeeds.
std::string error_message_of(const Case& model);

}  // namespace sgbem::test
